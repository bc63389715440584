package org.rankwise.input.tables;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rankwise.core.check.Wording;
import org.rankwise.core.draws.Names;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.input.formats.Grid.Column;
import org.rankwise.input.formats.Remarks;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.model.Model;

/** An offset in the order of the responses: one column for all of them, or one for each. */
public record OffsetRead(Table table, Notes notes) {
  /** No exposure is as large as exp(50). */
  private static final int LARGEST_LOG = 50;

  private static final int PASSES = 10;

  /**
   * Reads a value for each row, a matrix or, beside long data, a list of cells. It is matched to
   * the responses by name, or by position where either lacks names.
   *
   * @param margins which of their names the responses' own file gave
   * @param needed the cells, by row and column, in which a table of offsets may have no gap
   */
  public static OffsetRead read(
      DataFile file,
      List<String> rows,
      List<String> columns,
      Margins margins,
      boolean isLong,
      BiPredicate<Integer, Integer> needed) {
    DataFile declared = file.with(options -> options.isOffset = true);
    MatrixRead data = eitherForm(declared, margins.rowNames() ? rows : List.of(), isLong);
    Table given = data.table();
    Remarks remarks = new Remarks(file.toString());
    if (isLong && !data.margins().rowNames()) {
      throw remarks.refusal(
          "the rows of a long file have no order to pair by. Put their ids in a first column.");
    }
    boolean byRow = given.columns() == 1;
    int[] from =
        new Side("row", remarks)
            .places(rows, margins.rowNames(), given.rowNames(), data.margins().rowNames());
    int[] across =
        byRow
            ? new int[1]
            : new Side("column", remarks)
                .places(columns, margins.header(), given.columnNames(), data.margins().header());
    Triples.requireRoom(remarks, 0, (double) from.length * across.length);
    double[][] values = new double[from.length][across.length];
    long gaps = 0;
    for (int i = 0; i < from.length; i++) {
      for (int j = 0; j < across.length; j++) {
        values[i][j] = given.get(from[i], across[j]);
        if (Double.isNaN(values[i][j])) {
          if (byRow || needed.test(i, j)) {
            throw remarks.refusal(
                "the offset of row %s%s is missing. Fill it in.%s"
                    .formatted(
                        Wording.quoted(rows.get(i)),
                        byRow ? "" : ", column " + Wording.quoted(columns.get(j)) + ",",
                        isLong && !byRow
                            ? " If a long file leaves out zeros, give --unlisted offset=zero."
                            : ""));
          }
          gaps++;
        }
      }
    }
    remarks.note("an offset for each " + (byRow ? "row." : "cell."));
    if (gaps > 0) {
      fillGaps(values);
      remarks.warn(
          "%s neither a response nor an offset, so predictions there assume an offset typical of the row and the column. Fill in any that you know."
              .formatted(Wording.counted(gaps, "cell") + (gaps == 1 ? " has" : " have")));
    }
    TableBuilder ordered = Table.builder(rows, byRow ? given.columnNames() : columns);
    for (int i = 0; i < from.length; i++) {
      for (int j = 0; j < across.length; j++) {
        ordered.add(i, j, values[i][j]);
      }
    }
    return new OffsetRead(ordered.build(), data.notes().and(Notes.of(remarks)));
  }

  /** Refuses an exposure of counts that was given in place of its logarithm. */
  public void requireLogs(Model model) {
    for (int j = 0; j < model.responses().columns(); j++) {
      Likelihood own = model.likelihood().ofColumn(j);
      if (own instanceof LinkLikelihood && own.supports(Integer.MAX_VALUE)) {
        for (int i = 0; i < table.rows(); i++) {
          if (table.get(i, table.columns() == 1 ? 0 : j) > LARGEST_LOG) {
            throw new BadInputException(
                "The offset of row %s is above %d, too large for a logarithm. For counts, give the log of the exposure."
                    .formatted(Wording.quoted(table.rowNames().get(i)), LARGEST_LOG));
          }
        }
      }
    }
  }

  /** Fills the gaps with row effect + column effect, which are found by backfitting. */
  private static void fillGaps(double[][] values) {
    double[] rows = new double[values.length];
    double[] columns = new double[values[0].length];
    double overall = mean(Arrays.stream(values).flatMapToDouble(Arrays::stream), 0);
    for (int pass = 0; pass < PASSES; pass++) {
      Arrays.setAll(
          columns,
          j ->
              mean(
                  IntStream.range(0, rows.length).mapToDouble(i -> values[i][j] - rows[i]),
                  overall));
      Arrays.setAll(
          rows,
          i ->
              mean(
                  IntStream.range(0, columns.length).mapToDouble(j -> values[i][j] - columns[j]),
                  0));
    }
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        values[i][j] = Double.isNaN(values[i][j]) ? rows[i] + columns[j] : values[i][j];
      }
    }
  }

  private static double mean(DoubleStream values, double ifNone) {
    return values.filter(value -> !Double.isNaN(value)).average().orElse(ifNone);
  }

  private static MatrixRead eitherForm(DataFile file, List<String> rows, boolean isLong) {
    Set<String> known = Set.copyOf(rows);
    boolean wide = file.hasColumns("2");
    try {
      return file.matrix(
          column -> wide && holdsOnly(column, known) ? Optional.of(true) : Optional.empty());
    } catch (BadInputException notMatrix) {
      // A list of cells repeats its row ids, which no matrix does.
      if (isLong && file.hasColumns("3") && !file.hasColumns("4")) {
        return file.triples();
      }
      throw notMatrix;
    }
  }

  private static boolean holdsOnly(Column column, Set<String> ids) {
    return column.sample().distinctShare() == 1 && ids.containsAll(column.sample().values());
  }

  /** The rows, or the columns. */
  private record Side(String noun, Remarks remarks) {
    int[] places(
        List<String> wanted, boolean wantedAreNamed, List<String> given, boolean givenAreNamed) {
      Names names = new Names(given);
      List<String> lacking = names.lacking(wanted);
      if (givenAreNamed && lacking.isEmpty()) {
        return wanted.stream().mapToInt(names::positionOf).toArray();
      }
      if (givenAreNamed && wantedAreNamed) {
        throw remarks.refusal(
            "there is no %s named %s. Use the names of the responses%s."
                .formatted(
                    noun,
                    Wording.quoted(lacking.get(0)),
                    noun.equals("row")
                        ? ""
                        : ", or choose one column for them all with --keep offset=COLUMN"));
      }
      if (wanted.size() != given.size()) {
        throw remarks.refusal(
            "there are %s, but %d are needed. Without names on both sides they pair by position: name them, or give one for each."
                .formatted(Wording.counted(given.size(), noun), wanted.size()));
      }
      remarks.note("the " + noun + "s were paired with the responses' by position.");
      return IntStream.range(0, wanted.size()).toArray();
    }
  }
}
