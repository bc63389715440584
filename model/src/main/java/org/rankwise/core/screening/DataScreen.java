package org.rankwise.core.screening;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.core.check.Wording;
import org.rankwise.data.Table;

/**
 * One look at a table before it is fitted. Each column is a variable, except that the cells of a
 * sparse table are taken to be on one scale. All findings of a kind make one {@link Finding}.
 */
public final class DataScreen {
  private static final double SPARSE_SHARE = 0.15;
  private static final int SHORT_COLUMN = 8;
  private static final int HIGHEST_LEVEL = 10;

  private final Table table;
  private final Nouns nouns;
  private final List<Variable> columns;
  private final boolean pooled;

  /** The columns, or their pool, without the missing codes. */
  private final List<Variable> variables = new ArrayList<>();

  private final Map<Double, List<Integer>> columnsByCode = new TreeMap<>();

  /** What the user calls a row and a column of the table. */
  public record Nouns(String row, String column) {
    /** Those of a table that lies as the user gave it. */
    public static final Nouns PLAIN = new Nouns("row", "column");

    /** Those of a table that has been transposed. */
    public static final Nouns TRANSPOSED = new Nouns("column", "row");
  }

  /** Looks at a table of measurements. */
  public DataScreen(Table table, Nouns nouns) {
    this(table, nouns, column -> true);
  }

  /** Takes also which columns are measurements, and not counts, among which zero is no code. */
  DataScreen(Table table, Nouns nouns, IntPredicate continuous) {
    this.table = table;
    this.nouns = nouns;
    columns = Variable.columnsOf(table);
    pooled = isOnOneScale(table);
    Variable pool = Variable.pooled(table);
    List<Variable> raw = pooled ? List.of(pool) : columns;
    List<Set<Double>> own = MissingCodes.in(raw, pool, continuous);
    for (int j = 0; j < raw.size(); j++) {
      Variable variable = raw.get(j);
      Set<Double> codes = own.get(j);
      for (double code : codes) {
        columnsByCode.computeIfAbsent(code, key -> new ArrayList<>()).add(j);
      }
      variables.add(codes.isEmpty() ? variable : variable.where(value -> !codes.contains(value)));
    }
  }

  static boolean isOnOneScale(Table table) {
    return table.observations() < SPARSE_SHARE * table.rows() * table.columns()
        || (table.rows() < SHORT_COLUMN && table.columns() > 4 * SHORT_COLUMN);
  }

  /** Returns the missing codes and the gross outliers, which spoil any use of a table. */
  public List<Finding> suspectValues() {
    return Stream.concat(missingCodes().stream(), outliers(j -> true, i -> false, false).stream())
        .toList();
  }

  /** Returns a finding for the codes that are holes wherever they stand, and one for any others. */
  List<Finding> missingCodes() {
    Map<Double, int[]> counts = new HashMap<>();
    columnsByCode.keySet().forEach(code -> counts.put(code, new int[2]));
    if (!counts.isEmpty()) {
      table.forEach(
          (i, j, value) -> {
            int[] count = counts.get(value + 0.0);
            if (count != null) {
              boolean isCode = pooled || Collections.binarySearch(holders(value + 0.0), j) >= 0;
              count[isCode ? 0 : 1]++;
            }
          });
    }
    List<Finding> findings = new ArrayList<>();
    for (boolean everywhere : new boolean[] {true, false}) {
      List<Double> codes =
          columnsByCode.keySet().stream()
              .filter(code -> (Objects.requireNonNull(counts.get(code))[1] == 0) == everywhere)
              .toList();
      if (!codes.isEmpty()) {
        int cells = codes.stream().mapToInt(c -> Objects.requireNonNull(counts.get(c))[0]).sum();
        findings.add(describeCodes(codes, cells, everywhere));
      }
    }
    return findings;
  }

  private List<Integer> holders(double code) {
    return columnsByCode.getOrDefault(code, List.of());
  }

  private Finding describeCodes(List<Double> codes, int cells, boolean everywhere) {
    List<Integer> holders =
        codes.stream().flatMap(code -> holders(code).stream()).distinct().sorted().toList();
    List<String> names = holders.stream().map(table.columnNames()::get).toList();
    List<String> spelled = codes.stream().map(Finding::spelled).toList();
    DoubleSummaryStatistics others =
        holders.stream()
            .flatMapToDouble(j -> Arrays.stream(variables.get(j).values))
            .summaryStatistics();
    return new Finding(
        Finding.Concern.MISSING_CODE,
        "%s %s for a missing value: %s%s, among values from %s to %s."
            .formatted(
                String.join(" and ", spelled),
                codes.size() == 1 ? "looks like a code" : "look like codes",
                Wording.counted(cells, "cell"),
                pooled ? "" : " of " + named(names),
                Finding.spelled(others.getMin()),
                Finding.spelled(others.getMax())),
        everywhere ? List.of() : names,
        spelled);
  }

  /** Looks in the chosen columns, passing over the rows that another finding explains. */
  Optional<Finding> outliers(IntPredicate chosen, IntPredicate explained, boolean tailsMatter) {
    record Cell(int row, int column, double value, double median, double distance) {}
    List<Cell> cells = new ArrayList<>();
    for (int v = 0; v < variables.size(); v++) {
      Variable variable = withLoneCodes(v);
      for (int n : GrossOutliers.in(variable, variables.size(), tailsMatter)) {
        if (chosen.test(variable.columns[n]) && !explained.test(variable.rows[n])) {
          double median = variable.quantile(0.5);
          double spread = variable.quantile(0.75) - variable.quantile(0.25);
          double value = variable.values[n];
          cells.add(
              new Cell(
                  variable.rows[n],
                  variable.columns[n],
                  value,
                  median,
                  Math.abs(value - median) / spread));
        }
      }
    }
    cells.sort(Comparator.comparingDouble(cell -> -cell.distance));
    List<String> phrases =
        cells.stream()
            .map(
                cell ->
                    "%s in %s %s, %s %s (median %s)"
                        .formatted(
                            Finding.spelled(cell.value),
                            nouns.row,
                            Wording.quoted(table.rowNames().get(cell.row)),
                            nouns.column,
                            Wording.quoted(table.columnNames().get(cell.column)),
                            Finding.spelled(cell.median)))
            .toList();
    return finding(
        Finding.Concern.OUTLIER,
        "Gross outliers can rule the fit: " + Finding.firstFew(phrases) + ".",
        cells.stream().map(cell -> table.columnNames().get(cell.column)).distinct().toList());
  }

  /** A code that stands in one cell only may as well be a slip, and is an outlier too. */
  private Variable withLoneCodes(int index) {
    Variable clean = variables.get(index);
    if (pooled || columns.get(index).size() != clean.size() + 1) {
      return clean;
    }
    return columnsByCode.containsValue(List.of(index)) ? columns.get(index) : clean;
  }

  /** Names the 0/1 columns and the counts among the chosen ones. */
  public List<Finding> discrete(IntPredicate chosen) {
    List<String> binary = namesWhere(chosen, DiscreteValues::areBinary);
    List<String> counts = namesWhere(chosen, DiscreteValues::areCounts);
    // In a table of counts, some columns never pass 1 and others never come near 0.
    if (2 * counts.size() > table.columns()
        && variables.stream()
            .allMatch(own -> own.size() == 0 || (own.isWhole() && own.min() >= 0))) {
      binary = List.of();
      counts = namesWhere(chosen, own -> true);
    }
    return Stream.of(
            finding(
                Finding.Concern.BINARY,
                "Values that are all 0 or 1 are fitted as if continuous, in " + named(binary) + ".",
                binary),
            finding(
                Finding.Concern.COUNTS,
                "Skewed counts are fitted as if continuous, in " + named(counts) + ".",
                counts))
        .flatMap(Optional::stream)
        .toList();
  }

  /** Counts that all stay small may as well be the levels of a scale. */
  Finding asLevelsIfFew(Finding finding) {
    boolean few =
        finding.concern() == Finding.Concern.COUNTS
            && Set.copyOf(
                    namesWhere(j -> true, own -> own.size() == 0 || own.max() <= HIGHEST_LEVEL))
                .containsAll(finding.variables());
    return few
        ? new Finding(Finding.Concern.SMALL_COUNTS, finding.observation(), finding.variables())
        : finding;
  }

  private List<String> namesWhere(IntPredicate chosen, Predicate<Variable> test) {
    boolean all = pooled && test.test(variables.get(0));
    return IntStream.range(0, table.columns())
        .filter(j -> chosen.test(j) && (pooled ? all : test.test(variables.get(j))))
        .mapToObj(table.columnNames()::get)
        .toList();
  }

  /** Returns the columns that copy earlier ones. */
  List<Duplicate> copies() {
    return DuplicateSearch.in(columns, table.rows());
  }

  /** Names the columns that copy earlier ones. */
  public Optional<Finding> duplicates() {
    return duplicates(copies(), "");
  }

  /** Names these copies, and then says what comes of them. */
  Optional<Finding> duplicates(List<Duplicate> copies, String consequence) {
    List<String> names = table.columnNames();
    List<String> phrases =
        copies.stream()
            .map(
                own ->
                    Wording.quoted(names.get(own.copy()))
                        + " repeats "
                        + Wording.quoted(names.get(own.original()))
                        + (own.isIdentity() ? "" : " in other units"))
            .toList();
    return finding(
        Finding.Concern.DUPLICATE,
        "Duplicated %ss: %s.%s".formatted(nouns.column, Finding.firstFew(phrases), consequence),
        copies.stream().map(own -> names.get(own.copy())).toList());
  }

  /** Says so if the rows are of wildly unlike size. */
  public Optional<Finding> rowSizes() {
    return sizes(j -> true).finding(nouns.row);
  }

  /** Measures the rows by the chosen columns. */
  RowSizes sizes(IntPredicate chosen) {
    return new RowSizes(
        table,
        IntStream.range(0, variables.size()).filter(chosen).mapToObj(variables::get).toList());
  }

  private String named(List<String> names) {
    return nouns.column + (names.size() == 1 ? " " : "s ") + Wording.listed(names);
  }

  private static Optional<Finding> finding(
      Finding.Concern concern, String observation, List<String> names) {
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(new Finding(concern, observation, names));
  }
}
