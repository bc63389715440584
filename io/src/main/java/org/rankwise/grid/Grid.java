package org.rankwise.grid;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.rankwise.check.Wording;
import org.rankwise.data.BadInputException;

/** The table in a text file or a workbook: its columns, and its lines of data as a stream. */
public final class Grid {
  private static final int SAMPLE_LINES = 1000;
  private static final int LEAST_SAMPLE_LINES = 60;
  private static final int SAMPLE_FIELDS = 50_000;

  private final LineSource source;
  private final ReadOptions options;
  private final Remarks remarks;
  private final Layout layout;
  private final Layout.Found found;
  private final long firstLine;
  private final Numbers numbers;
  private final List<Column> columns = new ArrayList<>();
  private final int[] spacers;

  /**
   * One column.
   *
   * @param field its place in a line, from 0
   * @param name its header, which may be empty; with no header, its place from 1
   * @param logical whether it holds TRUE and FALSE, which count as 1 and 0
   */
  public record Column(int field, String name, ColumnSample sample, boolean logical) {
    /** Returns what messages call the column. */
    public String label() {
      return name.isEmpty() ? Integer.toString(field + 1) : name;
    }
  }

  /** Reads the top of a file and finds the table there. */
  public Grid(Source file, ReadOptions options, HeaderRule rule, Remarks remarks)
      throws IOException {
    this.options = options;
    this.remarks = remarks;
    source =
        file.isWorkbook()
            ? new SheetLines(file, options, remarks)
            : new TextLines(file, options, remarks);
    List<Line> sample = sample(source);
    if (sample.isEmpty()) {
      throw remarks.refusal("the file is empty.");
    }
    boolean sheet = source.separator().isEmpty();
    layout = new Layout(sample, sheet, options, remarks);
    found = layout.find(rule);
    Line top = sample.get(found.top());
    if (!layout.fits(top) && found.shift() == 0) {
      throw layout.ragged(top);
    }
    List<Line> body = sample.subList(found.top() + (found.header() ? 1 : 0), sample.size());
    if (body.isEmpty()) {
      throw remarks.refusal("there is a header but no data.");
    }
    if (found.top() > 0) {
      remarks.note(
          "passed over "
              + Wording.counted(found.top(), "line")
              + " above the table, from "
              + Wording.quoted(sample.get(0).text(sample.get(0).filled().min().orElse(0)))
              + ".");
    }
    firstLine = found.header() ? top.number() + 1 : found.top() == 0 ? 1 : top.number();
    numbers = DecimalMark.of(body, source.separator(), options, remarks);
    spacers = findColumns(top, body, sheet ? layout.used()[0] : 0);
  }

  /** Returns the columns, from left to right. */
  public List<Column> columns() {
    return Collections.unmodifiableList(columns);
  }

  /** Returns the column that the user named, by its header or else by its place from 1. */
  public Column column(String name) {
    List<Column> matches =
        matching(column -> Ids.canonical(column.name()).equals(Ids.canonical(name)));
    if (matches.isEmpty()) {
      matches = matching(column -> column.name().equalsIgnoreCase(name));
    }
    if (matches.isEmpty()) {
      matches = matching(column -> Integer.toString(column.field() + 1).equals(name));
    }
    if (matches.size() != 1) {
      throw remarks.refusal(
          (matches.isEmpty() ? "no column is" : "several columns are")
              + " named "
              + Wording.quoted(name)
              + ". The columns are "
              + Wording.listed(columns.stream().map(Column::label).toList())
              + ".");
    }
    return matches.get(0);
  }

  /** Tells whether a line names the columns. */
  public boolean hasHeader() {
    return found.header();
  }

  /** Returns what the user declared about the file. */
  public ReadOptions options() {
    return options;
  }

  /** Returns the file's remarks. */
  public Remarks remarks() {
    return remarks;
  }

  /** Returns the file's spelling of numbers. */
  public Numbers numbers() {
    return numbers;
  }

  /** Visits each line of data, which the visitor must not keep. Blank lines are passed over. */
  public void forEach(Consumer<Line> visitor) throws IOException {
    forEach(false, visitor);
  }

  /**
   * Visits each line of data.
   *
   * @param positional whether rows are known only by position, so that a line of bare separators
   *     above other data is a row with nothing observed
   */
  public void forEach(boolean positional, Consumer<Line> visitor) throws IOException {
    List<Line> emptyRows = new ArrayList<>();
    source.scan(
        line -> {
          if (line.number() < firstLine || layout.isComment(line)) {
            return true;
          }
          if (line.isBlank()) {
            if (positional && line.size() >= layout.width()) {
              emptyRows.add(line.copy());
            }
            return true;
          }
          check(line);
          if (!emptyRows.isEmpty()) {
            emptyRows.forEach(visitor);
            emptyRows.clear();
          }
          visitor.accept(line);
          return true;
        });
  }

  /** Returns a cell's number, or NaN for a hole, and refuses anything else. */
  public double number(Line line, Column column) {
    double value = numbers.parse(line, column.field());
    if (Double.isFinite(value)) {
      return numbers.isMissing(value) ? Double.NaN : value;
    }
    String text = line.text(column.field());
    if (numbers.isMissing(text)) {
      return Double.NaN;
    }
    if (column.logical() && Numbers.isLogical(text)) {
      return text.equalsIgnoreCase("true") ? 1 : 0;
    }
    if (!column.sample().isNumeric() && column.sample().values().size() > 1) {
      throw refusal(
          line,
          column,
          Wording.quoted(text)
              + " is not a number. Leave a column of text out with --ignore, or declare a spelling of a hole with --missing.");
    }
    throw refusal(line, column, numbers.complaint(text));
  }

  /** Returns the number of a cell's id, and refuses a cell that has none. */
  public int id(Line line, Column column, Ids ids) {
    return ids.indexOf(line, idField(line, column));
  }

  /** Returns the field of a cell's id, and refuses a cell that has none. */
  public int idField(Line line, Column column) {
    if (line.isEmpty(column.field())) {
      throw refusal(
          line,
          column,
          "the id is empty. Fill it in, or delete the line if it holds totals or a remark.");
    }
    return column.field();
  }

  /** Refuses a cell. */
  public BadInputException refusal(Line line, Column column, String problem) {
    boolean secondHeader =
        found.header()
            && line.number() == firstLine
            && line.filled().count() > 1
            && line.filled().allMatch(field -> ColumnSample.isWord(line.text(field)))
            && columns.stream().anyMatch(other -> other.sample().isNumeric());
    String hint =
        " A header has one line: delete a line of units, or pass over upper lines with --skip.";
    return remarks.refusal(line.number(), column.label(), secondHeader ? problem + hint : problem);
  }

  private List<Column> matching(Predicate<Column> test) {
    return columns.stream().filter(test).toList();
  }

  private void check(Line line) {
    if (!layout.fits(line)) {
      throw layout.ragged(line);
    }
    for (int field : spacers) {
      if (!line.isEmpty(field)) {
        throw remarks.refusal(
            line.number(),
            Integer.toString(field + 1),
            "a value stands in a column that has no name. Name the column or clear it.");
      }
    }
  }

  /** Lists the columns, and returns the fields that are only empty space. */
  private int[] findColumns(Line top, List<Line> body, int left) {
    IntStream.Builder empty = IntStream.builder();
    for (int field = 0; field < layout.width(); field++) {
      if (field < left
          || (found.header()
              && Arrays.binarySearch(layout.used(), field) < 0
              && top.isEmpty(field))) {
        empty.add(field);
        continue;
      }
      String header = field < found.shift() ? "" : top.name(field - found.shift());
      ColumnSample sample = ColumnSample.of(body, field, options.missing);
      columns.add(
          new Column(
              field,
              found.header() ? header : Integer.toString(field + 1),
              sample,
              sample.isLogical()));
    }
    return empty.build().toArray();
  }

  private static List<Line> sample(LineSource source) throws IOException {
    List<Line> sample = new ArrayList<>();
    source.scan(
        line -> {
          if (!line.isBlank()) {
            sample.add(line.copy());
          }
          return sample.size()
              < Math.max(
                  LEAST_SAMPLE_LINES, Math.min(SAMPLE_LINES, SAMPLE_FIELDS / (line.size() + 1)));
        });
    return sample;
  }
}
