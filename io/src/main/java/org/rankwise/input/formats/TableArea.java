package org.rankwise.input.formats;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;

/** Where the table lies among a file's lines: its header, and its first and last lines of data. */
final class TableArea {
  private static final int LONGEST_FOOTER = 20;

  final LineSource source;
  final Comments comments;
  final Layout layout;
  final Layout.Found found;
  final @Nullable Gct gct;

  /** The header, or else the first line of data. */
  final Line top;

  final long firstLine;
  final long lastLine;

  /** The first lines of data. */
  final List<Line> body;

  private final ReadOptions options;
  private final Remarks remarks;

  TableArea(LineSource source, ReadOptions declared, HeaderRule rule, Remarks remarks)
      throws IOException {
    this.source = source;
    this.remarks = remarks;
    gct = Gct.find(source).orElse(null);
    options = gct == null ? declared : asGct(declared, gct, remarks);
    lastLine = lastLine(source, options, remarks);
    TopLines sample = new TopLines(source, gct == null ? 1 : gct.lastLine() + 1, lastLine, options);
    comments = new Comments(sample.lines(), options);
    boolean sheet = source.separator().isEmpty();
    Layout draft = new Layout(voters(sample.lines()), sample, sheet, options, remarks);
    List<Line> lines = tableLines(sample, draft);
    if (!Boolean.FALSE.equals(options.header)) {
      MarkedHeader.find(sample.lines(), lines, draft, rule, options.header != null)
          .ifPresent(lines::add);
      lines.sort(Comparator.comparingLong(Line::number));
    }
    if (lines.isEmpty()) {
      throw noData(sample);
    }
    layout = new Layout(lines, sample, sheet, options, remarks);
    found = layout.find(rule);
    top = lines.get(found.top());
    if (!layout.fits(top) && found.shift() == 0) {
      throw layout.ragged(top, Layout.skipAdvice(top));
    }
    if (found.top() > 0) {
      remarks.note(
          "passed over %s above the table, from %s."
              .formatted(
                  Wording.counted(found.top(), "line"),
                  Wording.quoted(ClosingLines.opening(lines.get(0)))));
    }
    List<Line> below = lines.subList(found.top() + (found.header() ? 1 : 0), lines.size());
    int headerRows = options.headerRows != null ? options.headerRows : qualtricsRows(below);
    if (found.header() && headerRows > 1) {
      firstLine = pastHeader(headerRows);
      body = tableLines(new TopLines(source, firstLine, lastLine, options), layout);
    } else {
      long first = gct == null ? 1 : gct.lastLine() + 1;
      firstLine = found.header() ? top.number() + 1 : found.top() == 0 ? first : top.number();
      body = below;
    }
    if (body.isEmpty()) {
      throw noData(sample);
    }
  }

  /** Refuses a line that has too few or too many fields. */
  BadInputException ragged(Line line) {
    return layout.ragged(
        line, headerAdvice(line).orElseGet(() -> footerAdvice(line.number(), true)));
  }

  /**
   * Says how to pass over a line and those below it, if they are few.
   *
   * @param ragged whether the line is cut short, so that whole rows below show it to be no footer
   */
  String footerAdvice(long line, boolean ragged) {
    boolean rowsFollow =
        body.stream()
                .filter(other -> other.number() > line && layout.fits(other) && other.hasFigures())
                .count()
            > (ragged ? 0 : 2);
    if (line <= body.get(0).number() || rowsFollow) {
      return "";
    }
    try {
      long lines = source.lastLine(line + LONGEST_FOOTER) - line + 1;
      return lines > LONGEST_FOOTER
          ? ""
          : " If the table ends above line %d, give --skip-last %d.".formatted(line, lines);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Says how to pass over the lines of words under the header, if this is one of them. */
  Optional<String> headerAdvice(Line line) {
    List<Line> wordy = body.stream().takeWhile(TableArea::hasOnlyWords).toList();
    if (!found.header()
        || wordy.isEmpty()
        || wordy.size() == body.size()
        || line.number() > wordy.get(wordy.size() - 1).number()) {
      return Optional.empty();
    }
    Line last = wordy.get(wordy.size() - 1);
    int[] rows = {0};
    try {
      source.scan(last.number(), next -> next.number() < top.number() || ++rows[0] > 0);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    Line names = wordy.get(0);
    boolean couldName =
        wordy.size() == 1
            && layout.isFull(names)
            && names.filled().mapToObj(names::text).distinct().count() == names.filled().count();
    return Optional.of(
        " If line %d is a line of units or belongs to the header, give --header-rows %d."
                .formatted(names.number(), rows[0])
            + (couldName
                ? " If it holds the columns' names, give --skip " + (names.number() - 1) + "."
                : ""));
  }

  private static boolean hasOnlyWords(Line line) {
    return line.filled()
            .mapToObj(line::text)
            .noneMatch(
                text ->
                    Numbers.resemblesNumber(text)
                        || Numbers.isLogical(text)
                        || Numbers.isCensored(text))
        && line.filled().anyMatch(field -> field > 0 && ColumnSample.isWord(line.text(field)));
  }

  private static ReadOptions asGct(ReadOptions declared, Gct gct, Remarks remarks) {
    remarks.note("read as GCT, without the rows and columns that only describe the others.");
    ReadOptions options = declared.copy();
    options.header = true;
    if (options.headerRows == null) {
      options.headerRows = 1 + gct.describingRows();
    }
    return options;
  }

  private static long lastLine(LineSource source, ReadOptions options, Remarks remarks)
      throws IOException {
    if (options.skipLast == 0) {
      return Long.MAX_VALUE;
    }
    long last = source.lastLine(Long.MAX_VALUE) - options.skipLast;
    if (last <= options.skip) {
      throw remarks.refusal("--skip-last " + options.skipLast + " leaves no line. Lower it.");
    }
    remarks.note("passed over the lines below line " + last + ".");
    return last;
  }

  private BadInputException noData(TopLines sample) {
    boolean commented =
        sample.lines().stream()
            .anyMatch(line -> comments.isComment(line, true) && line.hasFigures());
    return remarks.refusal(
        "there is a header but no data."
            + (commented ? " If the lines that start with # are rows, give --comments no." : ""));
  }

  /** Returns the lines that can be trusted to show how many fields the table has. */
  private List<Line> voters(List<Line> sample) {
    if (sample.isEmpty()) {
      throw remarks.refusal("the file is empty.");
    }
    List<Line> voters = new ArrayList<>(sample);
    voters.removeIf(
        line ->
            comments.isComment(line, true) || Comments.isProse(line) || Comments.hasRemark(line));
    int end = voters.size();
    while (end > 0 && ClosingLines.isNote(voters.get(end - 1), false, true)) {
      end--;
    }
    if (end > 1) {
      return voters.subList(0, end);
    }
    return voters.isEmpty() ? sample : voters;
  }

  /** Returns the sample without its comments and closing notes. */
  private List<Line> tableLines(TopLines sample, Layout shape) {
    List<Line> lines = new ArrayList<>(sample.lines());
    lines.forEach(line -> Comments.cutRemark(line, shape.width()));
    lines.removeIf(line -> comments.isComment(line, shape.fits(line)));
    int end = Math.min(1, lines.size());
    for (int at = 1; at < lines.size(); at++) {
      Line line = lines.get(at);
      if (!ClosingLines.isNote(line, shape.fits(line), at > end || sample.followsGap(line))) {
        end = at + 1;
      }
    }
    return new ArrayList<>(lines.subList(0, end));
  }

  /** Qualtrics puts the questions under the header, and then a line of import ids. */
  private static int qualtricsRows(List<Line> below) {
    return IntStream.range(0, Math.min(2, below.size()))
        .filter(at -> ClosingLines.opening(below.get(at)).matches("\\{[\"']ImportId[\"'].*"))
        .map(at -> at + 2)
        .findFirst()
        .orElse(1);
  }

  /** Returns the number of the line below a header of several rows. */
  private long pastHeader(int rows) throws IOException {
    long[] last = {top.number()};
    int[] left = {rows - 1};
    source.scan(
        lastLine,
        line -> {
          if (line.number() <= top.number()) {
            return true;
          }
          last[0] = line.number();
          if (gct == null && layout.fits(line) && Layout.couldBeData(line)) {
            remarks.warn(
                "line %d looks like data, but --header-rows %d passes over it."
                    .formatted(line.number(), rows));
          }
          return --left[0] > 0;
        });
    remarks.note("passed over " + Wording.counted(rows - 1L, "row") + " under the header.");
    return last[0] + 1;
  }
}
