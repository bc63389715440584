package org.rankwise.input.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;

/** The table in a text file or a workbook: its columns, and its lines of data as a stream. */
public final class Grid {
  private static final Numbers DECIMAL_COMMA = new Numbers(',', false, List.of());

  private final ReadOptions options;
  private final Remarks remarks;
  private final TableArea area;
  private final Numbers numbers;
  private final List<Column> columns = new ArrayList<>();
  private final ColumnChoice choice;
  private final int[] spacers;

  /** For each field, the file's spelling of numbers with that column's own codes for a hole. */
  private final Numbers[] spellings;

  private boolean ignoreApplies;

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
    remarks.refuseIf(file.isWorkbook() && options.quotes != null, "--quotes", "a workbook");
    LineSource source =
        file.isWorkbook()
            ? new SheetLines(file, options, remarks)
            : new TextLines(file, options, remarks);
    area = new TableArea(source, options, rule, remarks);
    numbers = DecimalMark.of(area.body, source.separator(), options, remarks);
    spacers = findColumns(source.separator().isEmpty() ? area.layout.used()[0] : 0);
    choice = new ColumnChoice(columns, remarks);
    spellings = new Numbers[area.layout.width()];
    Arrays.fill(spellings, numbers);
    applyColumnCodes();
  }

  /** Returns the columns, from left to right. */
  public List<Column> columns() {
    return Collections.unmodifiableList(columns);
  }

  /** Returns the column that the user named, by its header or else by its place from 1. */
  public Column column(String name) {
    return choice.one(name);
  }

  /** Tells whether a name, range or pattern stands for any column. */
  public boolean has(String columnsMeant) {
    return !choice.find(columnsMeant).isEmpty();
  }

  /** Returns the columns that are not ignored, in a list that may be changed. */
  public List<Column> unignored() {
    ignoreApplies = true;
    BitSet ignored = fields(options.ignored);
    if (area.gct != null) {
      BitSet describing = new BitSet();
      describing.set(1, Math.min(area.layout.width(), 1 + area.gct.describingColumns()));
      ignored.or(describing);
    }
    List<Column> rest = new ArrayList<>(columns);
    rest.removeIf(column -> ignored.get(column.field()));
    return rest;
  }

  /** Returns a test for the columns that the user wants kept, which by default are all. */
  public Predicate<Column> kept() {
    BitSet kept = fields(options.kept);
    return column -> options.kept.isEmpty() || kept.get(column.field());
  }

  /** Returns the fields of the columns that were declared to be censored. */
  public BitSet censored() {
    return fields(options.censored);
  }

  /** Returns the places of the ids that were so declared, as a long file's column ids may be. */
  public BitSet censoredAmong(List<String> ids) {
    ColumnSample none = new ColumnSample(List.of(), 0);
    ColumnChoice among =
        new ColumnChoice(
            IntStream.range(0, ids.size())
                .mapToObj(j -> new Column(j, ids.get(j), none, false))
                .toList(),
            remarks);
    BitSet places = new BitSet();
    options.censored.forEach(text -> among.all(text).forEach(id -> places.set(id.field())));
    return places;
  }

  /** Tells whether a line names the columns. */
  public boolean hasHeader() {
    return area.found.header();
  }

  /** Tells whether the file's format says that the first column holds ids. */
  public boolean startsWithIds() {
    return area.gct != null;
  }

  /** Returns what the user declared about the file. */
  public ReadOptions options() {
    return options;
  }

  /** Returns the file's remarks. */
  public Remarks remarks() {
    return remarks;
  }

  /** Returns a column's spelling of numbers and holes. */
  public Numbers numbers(Column column) {
    return spellings[column.field()];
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
    Consumer<Line> checked =
        line -> {
          checkSpacers(line);
          visitor.accept(line);
        };
    new RowPass(area, options, remarks, positional, checked).run();
  }

  /** Returns the bound in a cell of a censored column, or null if it is for {@link #number}. */
  public @Nullable Bound bound(Line line, Column column) {
    int field = column.field();
    if (line.isEmpty(field) || !Bound.isSign(line.chars()[line.start(field)])) {
      return null;
    }
    String text = line.text(field);
    if (numbers(column).isMissing(text)) {
      return null;
    }
    // A workbook's numbers have no decimal mark of their own, but its text has that of its writer.
    boolean typed =
        area.source.separator().isEmpty() && !DecimalMark.mayMarkThousands(Bound.unsigned(text));
    Bound bound = Bound.parse(text, numbers(column));
    return bound == null && typed ? Bound.parse(text, DECIMAL_COMMA) : bound;
  }

  /** Returns a cell's number, or NaN for a hole, and refuses anything else. */
  public double number(Line line, Column column) {
    Numbers spelling = numbers(column);
    double value = spelling.parse(line, column.field());
    if (Double.isFinite(value)) {
      return spelling.isMissing(value) ? Double.NaN : value;
    }
    String text = line.text(column.field());
    if (spelling.isMissing(text)) {
      return Double.NaN;
    }
    if (column.logical() && Numbers.isLogical(text)) {
      return text.equalsIgnoreCase("true") ? 1 : 0;
    }
    ColumnSample sample = column.sample();
    if (ignoreApplies
        && !sample.isNumeric()
        && sample.values().size() > 1
        && !Numbers.isCensored(text)) {
      throw refusal(
          line,
          column,
          Wording.quoted(text)
              + " is not a number. Leave a column of text out with --ignore "
              + argument(column)
              + (sample.values().stream().distinct().count() == 1
                      || sample.values().stream().anyMatch(Numbers::resemblesNumber)
                  ? ", or declare a spelling of a hole with --missing."
                  : "."));
    }
    boolean takesBounds = options.offersCensoring || !options.censored.isEmpty();
    throw refusal(
        line,
        column,
        takesBounds && Numbers.isCensored(text)
            ? censoringAdvice(text, column)
            : spelling.complaint(text));
  }

  private String censoringAdvice(String text, Column column) {
    boolean declared =
        options.censored.stream().anyMatch(meant -> choice.find(meant).contains(column));
    String option = "--censored " + argument(column);
    String number = Bound.unsigned(text);
    if (number.equals(text)) {
      return Wording.quoted(text)
          + " is a censored value with no plain number for its limit. Write the limit in its place, as in <0.5"
          + (declared ? "." : ", and give " + option + ".");
    }
    if (declared && DecimalMark.mayMarkThousands(number) && area.source.separator().isEmpty()) {
      return "the mark in %s could be for decimals or for thousands. Write the limit with a decimal point and no other mark."
          .formatted(Wording.quoted(text));
    }
    return declared
        ? numbers(column).complaint(number)
        : "%s is a censored value, which is not missing at random. To fit it as a bound, give %s, or --censored all for every column."
            .formatted(Wording.quoted(text), option);
  }

  /** Returns a column as an option takes it: by name if any shell allows that, or else by place. */
  public String argument(Column column) {
    boolean unique =
        columns.stream().filter(other -> other.name().equals(column.name())).count() == 1;
    return unique && column.name().matches("\\w[\\w.]*")
        ? column.name()
        : Integer.toString(column.field() + 1);
  }

  /** Says how to read on if the line under the header belongs to it, or else nothing. */
  public String secondHeaderSkip() {
    Line second = area.body.get(0);
    return area.headerAdvice(second).isEmpty()
        ? ""
        : " If the names are on line %d, give --skip %d."
            .formatted(second.number(), second.number() - 1);
  }

  /** Says how to leave out a line near the end and those below it, or else nothing. */
  public String footerAdvice(long line) {
    return area.footerAdvice(line, false);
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
    boolean numeric = columns.stream().anyMatch(other -> other.sample().isNumeric());
    Optional<String> header = numeric ? area.headerAdvice(line) : Optional.empty();
    long words =
        columns.stream()
            .filter(other -> other.sample().isNumeric())
            .filter(other -> ColumnSample.isWord(line.text(other.field())))
            .count();
    if (header.isPresent() && words > 1) {
      // The cell's own remedy would only lead to the next cell's refusal.
      return remarks.refusal(line.number(), "words stand above the numbers." + header.get());
    }
    boolean unlikeRows =
        (line.isEmpty(0) && column.field() == 0)
            || line.text(0).matches("(?i)(grand )?(totals?|sum|mean|average)\\b.*")
            || (!line.hasFigures() && !Numbers.isCensored(line.text(column.field())));
    String advice = header.orElseGet(() -> unlikeRows ? footerAdvice(line.number()) : "");
    return remarks.refusal(line.number(), column.label(), problem + advice);
  }

  private BitSet fields(List<String> choices) {
    BitSet fields = new BitSet();
    choices.forEach(text -> choice.all(text).forEach(column -> fields.set(column.field())));
    return fields;
  }

  private void applyColumnCodes() {
    Map<Integer, List<String>> codes = new HashMap<>();
    for (ReadOptions.ColumnCode code : options.columnCodes) {
      if (code.ifAbsent() != null && !has(code.columns())) {
        code.ifAbsent().run();
        continue;
      }
      for (Column column : choice.all(code.columns())) {
        codes
            .computeIfAbsent(column.field(), field -> new ArrayList<>(options.missing))
            .add(code.code());
      }
    }
    Map<List<String>, Numbers> shared = new HashMap<>();
    columns.replaceAll(
        column -> {
          List<String> missing = codes.get(column.field());
          if (missing == null) {
            return column;
          }
          spellings[column.field()] = shared.computeIfAbsent(missing, numbers::withMissing);
          return sampled(column.field(), column.name(), missing);
        });
  }

  private void checkSpacers(Line line) {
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
  private int[] findColumns(int left) {
    IntStream.Builder empty = IntStream.builder();
    int shift = area.found.shift();
    for (int field = 0; field < area.layout.width(); field++) {
      if (field < left
          || (hasHeader()
              && Arrays.binarySearch(area.layout.used(), field) < 0
              && area.top.isEmpty(field))) {
        empty.add(field);
        continue;
      }
      String header = field < shift ? "" : area.top.name(field - shift);
      columns.add(
          sampled(field, hasHeader() ? header : Integer.toString(field + 1), options.missing));
    }
    return empty.build().toArray();
  }

  private Column sampled(int field, String name, List<String> missing) {
    ColumnSample sample = ColumnSample.of(area.body, field, missing, options);
    return new Column(field, name, sample, sample.isLogical());
  }
}
