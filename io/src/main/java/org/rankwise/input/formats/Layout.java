package org.rankwise.input.formats;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;

/** Finds the table in a file's first lines: past any title, with or without a header. */
final class Layout {
  private static final int LONGEST_PREAMBLE = 50;

  private final List<Line> lines;
  private final TopLines sample;
  private final boolean sheet;
  private final ReadOptions options;
  private final Remarks remarks;
  private final int width;
  private final int[] used;

  /**
   * Where the table is.
   *
   * @param top the position in the sample of the header, or else of the first line of data
   * @param shift 1 for R's header, which has no field above the row names, and otherwise 0
   */
  record Found(int top, boolean header, int shift) {}

  /** Measures a sample of lines, none of which is blank or a comment. */
  Layout(List<Line> lines, TopLines sample, boolean sheet, ReadOptions options, Remarks remarks) {
    this.lines = lines;
    this.sample = sample;
    this.sheet = sheet;
    this.options = options;
    this.remarks = remarks;
    int usual = usualSize(lines);
    List<Line> regular = lines.stream().filter(line -> sheet || line.size() == usual).toList();
    // A lone cell may be a title that stands outside the table's columns.
    List<Line> telling =
        regular.stream().filter(line -> line.filled().limit(2).count() > 1).toList();
    BitSet fields = new BitSet();
    (sheet && !telling.isEmpty() ? telling : regular)
        .forEach(line -> line.filled().forEach(fields::set));
    used = fields.stream().toArray();
    width = fields.length();
  }

  /** Returns the number of fields up to the table's last. */
  int width() {
    return width;
  }

  /** Returns the fields that have text somewhere. */
  int[] used() {
    return used;
  }

  /** Tells whether a line has the table's fields and no text beyond them. */
  boolean fits(Line line) {
    return line.size() == width || ((sheet || line.size() > width) && line.extent() <= width);
  }

  BadInputException ragged(Line line, String advice) {
    return remarks.refusal(
        line.number(),
        "the line has "
            + Wording.counted(Math.max(line.extent(), Math.min(line.size(), width)), "field")
            + " but the table has "
            + width
            + ". Correct or delete it. Text that holds the separator needs quotes."
            + advice);
  }

  static String skipAdvice(Line line) {
    return " If the table starts below this line, give --skip " + line.number() + ".";
  }

  Found find(HeaderRule rule) {
    int limit = Math.min(lines.size(), LONGEST_PREAMBLE);
    if (!Boolean.FALSE.equals(options.header)) {
      int full =
          IntStream.range(0, limit).filter(at -> isFull(lines.get(at))).findFirst().orElse(-1);
      if (full > 0
          && lines.subList(0, full).stream().noneMatch(Layout::couldBeData)
          && hasWordsOverNumbers(lines.get(full), below(full))) {
        return new Found(full, true, 0);
      }
      int fitting =
          IntStream.range(0, limit).filter(at -> fits(lines.get(at))).findFirst().orElse(0);
      if (fitting > 0 && isShortHeader(fitting - 1)) {
        return new Found(fitting - 1, true, 1);
      }
    }
    int top = pastTitles(limit);
    boolean header =
        options.header != null ? options.header : options.headerRows != null || isHeader(rule, top);
    if (!header && top > 0 && touches(top - 1) && lines.get(top - 1).extent() > 1) {
      throw ragged(lines.get(top - 1), skipAdvice(lines.get(top - 1)));
    }
    return new Found(top, header, 0);
  }

  /** Asks a rule whether a line names the columns of other lines. */
  HeaderRule.Answer judge(HeaderRule rule, Line line, List<Line> below) {
    return rule.judge(
        Arrays.stream(used).mapToObj(field -> Bound.seen(line.text(field), options)).toList(),
        columns(below));
  }

  private boolean isHeader(HeaderRule rule, int top) {
    Line line = lines.get(top);
    HeaderRule.Answer answer = judge(rule, line, below(top));
    if (answer == HeaderRule.Answer.UNSURE) {
      throw remarks.refusal(
          line.number(),
          "this line could name the columns or hold data. Give --header yes or --header no.");
    }
    return answer == HeaderRule.Answer.HEADER;
  }

  /** A title does not fit the table, or is set apart by a blank line, or is a lone phrase. */
  private int pastTitles(int limit) {
    int top = 0;
    for (int at = 0; at < limit - 1; at++) {
      Line line = lines.get(at);
      if (isFull(line) || couldBeData(line)) {
        break;
      }
      boolean phrase = line.extent() == 1 && line.text(0).contains(" ") && at == top;
      if (!touches(at) || phrase || (!fits(line) && at == top)) {
        top = at + 1;
      }
    }
    return top;
  }

  /** R writes no field above the row names. A first row of data that lacks a value is as short. */
  private boolean isShortHeader(int at) {
    Line line = lines.get(at);
    if (line.size() != width - 1 || line.filled().count() != width - 1) {
      return false;
    }
    ColumnSample left = columns(below(at)).get(0);
    boolean nameThenNumbers =
        line.size() > 1
            && ColumnSample.isWord(line.text(0))
            && line.filled().skip(1).allMatch(field -> Numbers.resemblesNumber(line.text(field)));
    return options.header != null
        || !(nameThenNumbers || (left.isNumeric() && left.hasMeasurements()));
  }

  boolean hasWordsOverNumbers(Line line, List<Line> others) {
    List<ColumnSample> below = columns(others);
    int[] numeric = IntStream.range(0, used.length).filter(c -> below.get(c).isNumeric()).toArray();
    return numeric.length > 0
        && Arrays.stream(numeric)
            .allMatch(c -> line.isEmpty(used[c]) || ColumnSample.isWord(line.text(used[c])));
  }

  private List<Line> below(int at) {
    return lines.subList(at + 1, lines.size());
  }

  private List<ColumnSample> columns(List<Line> others) {
    List<Line> below = others.stream().filter(this::fits).toList();
    return Arrays.stream(used)
        .mapToObj(field -> ColumnSample.of(below, field, options.missing, options))
        .toList();
  }

  /** Only the corner of a header may be empty. */
  boolean isFull(Line line) {
    return fits(line) && Arrays.stream(used).skip(used.length > 1 ? 1 : 0).noneMatch(line::isEmpty);
  }

  static boolean couldBeData(Line line) {
    return line.filled().filter(field -> Numbers.resemblesNumber(line.text(field))).count() > 1;
  }

  /** Tells whether no blank line follows this one. */
  private boolean touches(int at) {
    return !sample.followsGap(lines.get(at + 1));
  }

  /** Titles are at the top, so the lower lines vote, and of two equals the larger size wins. */
  private static int usualSize(List<Line> lines) {
    List<Line> lower = lines.subList(lines.size() / 2, lines.size());
    int overall = commonestSize(lines);
    // In a short file, a few closing lines could outvote the rows that reach down to them.
    return lower.get(0).size() == overall && lower.get(0).hasFigures()
        ? Math.max(overall, commonestSize(lower))
        : commonestSize(lower);
  }

  private static int commonestSize(List<Line> lines) {
    return lines.stream()
        .collect(Collectors.groupingBy(Line::size, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .orElseThrow()
        .getKey();
  }
}
