package org.rankwise.input.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.rankwise.core.check.Wording;

/** One pass through a table's rows, which tells the user of the lines that it leaves out. */
final class RowPass {
  private static final int LONGEST_FOOTER = 1000;

  private final TableArea area;
  private final ReadOptions options;
  private final Remarks remarks;
  private final boolean positional;
  private final boolean sheet;
  private final Consumer<Line> visitor;
  private final Limits.LineCount count = new Limits.LineCount();

  /** Empty rows and notes, which belong to the table only if data follow them. */
  private final List<Line> held = new ArrayList<>();

  private final Examples comments = new Examples();
  private final Examples commentedRows = new Examples();
  private final Examples misshapenRows = new Examples();
  private final Examples markedRows = new Examples();
  private int heldNotes;
  private boolean gap;
  private long previous;

  /** A count of lines, and the first of them. */
  private static final class Examples {
    private long count;
    private String first = "";

    void add(Line line) {
      if (count++ == 0) {
        first = "line " + line.number() + ", " + Wording.quoted(ClosingLines.opening(line));
      }
    }

    String describe(String noun) {
      return Wording.counted(count, noun) + (count == 1 ? " (" : " (first ") + first + ")";
    }
  }

  RowPass(
      TableArea area,
      ReadOptions options,
      Remarks remarks,
      boolean positional,
      Consumer<Line> visitor) {
    this.area = area;
    this.options = options;
    this.remarks = remarks;
    this.positional = positional;
    this.visitor = visitor;
    sheet = area.source.separator().isEmpty();
  }

  void run() throws IOException {
    area.source.scan(
        area.lastLine,
        line -> {
          take(line);
          return true;
        });
    if (count.rows() == 0) {
      throw remarks.refusal("there is a header but no data.");
    }
    reportComments();
    reportNotes();
    if (area.gct != null && area.gct.rows() != count.rows()) {
      remarks.warn(
          "line %d announces %d rows, but there are %d. See that the file is whole."
              .formatted(area.gct.lastLine(), area.gct.rows(), count.rows()));
    }
  }

  private void take(Line line) {
    gap |= sheet && line.number() > previous + 1;
    previous = line.number();
    boolean inTable = line.number() >= area.firstLine;
    if (line.isBlank()) {
      count.idle(line.number());
      gap = true;
      if (inTable && positional && line.size() >= area.layout.width()) {
        // A run of empty rows shares one copy, as a spreadsheet may leave a million.
        Line last = held.isEmpty() ? line : held.get(held.size() - 1);
        held.add(!held.isEmpty() && last.isBlank() ? last : line.copy());
      }
      return;
    }
    Comments.cutRemark(line, area.layout.width());
    boolean fits = area.layout.fits(line);
    if (area.comments.isComment(line, fits)) {
      count.idle(line.number());
      if (inTable || line.number() < area.top.number()) {
        countComment(line, fits, inTable);
      }
      return;
    }
    if (inTable
        && heldNotes < LONGEST_FOOTER
        && ClosingLines.isNote(line, fits, gap || heldNotes > 0)) {
      held.add(line.copy());
      heldNotes++;
    } else if (inTable) {
      if (!held.isEmpty()) {
        held.forEach(this::visit);
        held.clear();
        heldNotes = 0;
      }
      visit(line);
    }
    gap = false;
  }

  private void visit(Line line) {
    if (!area.layout.fits(line)) {
      throw area.ragged(line);
    }
    count.row(line.number());
    if (Comments.isMarked(line, options) && !line.startsQuoted()) {
      markedRows.add(line);
    }
    visitor.accept(line);
  }

  private void countComment(Line line, boolean fits, boolean inTable) {
    if (Comments.isAnnotation(line)) {
      comments.add(line);
    } else if (fits && looksLikeRow(line, inTable)) {
      commentedRows.add(line);
    } else if (inTable && !Comments.isProse(line) && line.hasFigures()) {
      misshapenRows.add(line);
    } else {
      comments.add(line);
    }
  }

  private boolean looksLikeRow(Line line, boolean inTable) {
    if (line.size() == 1) {
      return inTable && !sheet && Numbers.resemblesNumber(line.text(0).substring(1).strip());
    }
    return inTable
        ? line.hasFigures() || (!Comments.isProse(line) && !line.holds(0, ' '))
        : line.hasFigures() && !area.found.header();
  }

  private void reportComments() {
    if (comments.count > 0) {
      remarks.note("passed over " + comments.describe("comment line") + ".");
    }
    if (commentedRows.count > 0) {
      String text = "passed over " + commentedRows.describe("row") + " commented out with #.";
      if (options.comments == null) {
        remarks.warn(text + " If # is part of the names, give --comments no.");
      } else {
        remarks.note(text);
      }
    }
    if (misshapenRows.count > 0) {
      remarks.warn(
          "passed over "
              + misshapenRows.describe("line")
              + " with a leading # and numbers, but not the table's number of fields.");
    }
    if (markedRows.count > 0 && markedRows.count < count.rows() && options.comments == null) {
      remarks.warn(
          "read "
              + markedRows.describe("row")
              + " with a leading # as data. If # marks a comment, give --comments yes.");
    }
  }

  private void reportNotes() {
    List<Line> notes = held.stream().filter(line -> !line.isBlank()).toList();
    if (notes.isEmpty()) {
      return;
    }
    Examples closing = new Examples();
    notes.forEach(closing::add);
    String text = "passed over " + closing.describe("line") + " below the table.";
    if (ClosingLines.isEvident(notes.get(0))) {
      remarks.note(text);
    } else {
      remarks.warn(text + " If that is a row, give it its values.");
    }
  }
}
