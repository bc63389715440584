package org.rankwise.input.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;
import org.rankwise.input.formats.Workbook.Sheet;
import org.rankwise.input.formats.WorkbookArchive.Parts;

/** The rows of one sheet of an xlsx workbook, with numbers as stored and dates as ISO text. */
final class SheetLines implements LineSource {
  private static final int TRIAL_ROWS = 60;
  private static final String RECALCULATE =
      "Open the workbook in a spreadsheet, recalculate it and save it.";

  private final ReadOptions options;
  private final Remarks remarks;
  private final WorkbookArchive archive;
  private final Workbook book;
  private final Sheet sheet;
  // A sheet is scanned several times.
  private final Set<String> warned = new HashSet<>();

  SheetLines(Source source, ReadOptions options, Remarks remarks) throws IOException {
    remarks.refuseIf(options.separator != null, "--separator", "a workbook");
    remarks.refuseIf(options.encoding != null, "--encoding", "a workbook");
    this.options = options;
    this.remarks = remarks;
    archive = new WorkbookArchive(source, remarks);
    try (Parts parts = archive.open()) {
      book = new Workbook(parts, remarks);
      sheet = choose(parts);
    }
    remarks.note("reading sheet " + Wording.quoted(sheet.name()) + ".");
  }

  @Override
  public Optional<Character> separator() {
    return Optional.empty();
  }

  @Override
  public void scan(Predicate<Line> visitor) throws IOException {
    Line line = new Line();
    Gaps gaps = new Gaps();
    long firstUncalculated = 0;
    try (Parts parts = archive.open();
        XmlPart xml = parts.xml(sheet.part())) {
      SheetRows rows = new SheetRows(xml, book, sheet.name(), options.decimal, remarks);
      while (rows.next(line)) {
        if (line.number() <= options.skip) {
          continue;
        }
        gaps.see(line);
        if (firstUncalculated == 0 && !rows.uncalculated().isEmpty()) {
          firstUncalculated = line.number();
        }
        if (!visit(visitor, line, rows.uncalculated())) {
          return;
        }
      }
      warnIf(
          rows.formulasLookUncalculated(),
          "every formula has the stored value 0, as if it was never calculated. " + RECALCULATE);
    }
    warnIf(
        firstUncalculated > 0,
        "a formula in row " + firstUncalculated + " has no stored value. " + RECALCULATE);
    warnIf(
        gaps.first > 0,
        "empty rows among the numbers were passed over, first row "
            + gaps.first
            + ". To keep one as a row with nothing observed, write NA in it.");
  }

  /** Only the table's reader knows whether a formula's column is needed. */
  private static boolean visit(Predicate<Line> visitor, Line line, List<String> uncalculated) {
    try {
      return visitor.test(line);
    } catch (BadInputException refusal) {
      String message = String.valueOf(refusal.getMessage());
      for (String formula : uncalculated) {
        int at = message.indexOf(Wording.quoted(formula));
        if (at >= 0) {
          throw new BadInputException(
              message.substring(0, at)
                  + Wording.quoted(formula)
                  + " is a formula with no stored value. "
                  + RECALCULATE,
              refusal);
        }
      }
      throw refusal;
    }
  }

  private void warnIf(boolean deserved, String warning) {
    if (deserved && warned.add(warning)) {
      remarks.warn(warning);
    }
  }

  private Sheet choose(Parts parts) throws IOException {
    String names = Wording.listed(book.sheets().stream().map(Sheet::name).toList());
    if (options.sheet != null) {
      return book.sheets().stream()
          .filter(candidate -> candidate.name().equalsIgnoreCase(options.sheet))
          .findFirst()
          .orElseThrow(() -> remarks.refusal("--sheet must be one of " + names + "."));
    }
    List<Sheet> visible = book.sheets().stream().filter(Sheet::visible).toList();
    List<Sheet> tables = new ArrayList<>();
    for (Sheet candidate : visible) {
      if (tables.size() < 2 && (visible.size() == 1 || holdsNumbers(parts, candidate))) {
        tables.add(candidate);
      }
    }
    if (tables.size() != 1) {
      throw remarks.refusal("the workbook has the sheets " + names + ". Choose one with --sheet.");
    }
    return tables.get(0);
  }

  /** Tells a table from a sheet of notes. */
  private boolean holdsNumbers(Parts parts, Sheet candidate) throws IOException {
    Line line = new Line();
    int numeric = 0;
    try (XmlPart xml = parts.xml(candidate.part())) {
      SheetRows rows = new SheetRows(xml, book, candidate.name(), null, remarks);
      for (int seen = 0; seen < TRIAL_ROWS && numeric < 2 && rows.next(line); seen++) {
        if (line.filled().anyMatch(field -> Numbers.resemblesNumber(line.text(field)))) {
          numeric++;
        }
      }
    }
    return numeric > 1;
  }

  /**
   * Finds a row without cells between two unnamed rows of numbers. It may be a spacer, or a row of
   * holes, which most writers leave out.
   */
  private static final class Gaps {
    long first;
    private long previous;
    // The fields of the last row with text, or 0 if that row had a name.
    private int width;

    void see(Line line) {
      if (!line.isBlank()) {
        boolean unnamed = startsWithNumber(line);
        if (first == 0 && unnamed && width > 0 && line.number() > previous + 1) {
          first = previous + 1;
        }
        width = unnamed ? line.extent() : 0;
        previous = line.number();
      } else if (line.size() >= width && line.number() == previous + 1) {
        // A row that has all its cells is kept, though they are empty.
        previous++;
      }
    }

    private static boolean startsWithNumber(Line line) {
      int field = 0;
      while (line.isEmpty(field)) {
        field++;
      }
      return Numbers.resemblesNumber(line.text(field));
    }
  }
}
