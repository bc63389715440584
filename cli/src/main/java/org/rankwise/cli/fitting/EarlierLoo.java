package org.rankwise.cli.fitting;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.input.tables.DataFile;
import org.rankwise.input.tables.NamedColumns;

/**
 * The scores that an earlier run wrote, in the order of the present table's observations.
 *
 * @param unreliable how many of them its Pareto k marked
 */
record EarlierLoo(String name, double[] scores, long unreliable) {
  /** Cells are matched by name and value, so the files may have been in different orders. */
  static EarlierLoo read(Path folder, Table y) {
    Path file = folder.resolve(LooResults.FILE);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + " does not exist. Run that fit with --loo first.");
    }
    NamedColumns lines =
        DataFile.of(file)
            .with(
                options -> {
                  options.separator = ",";
                  options.decimal = '.';
                  options.header = true;
                })
            .columns(List.of("row", "column", "observed", "elpd_loo", "reliable"));
    if (lines.size() != y.observations()) {
      throw new BadInputException(
          "%s scores %d cells, but these data have %d. Only fits of the same data can be compared."
              .formatted(file, lines.size(), y.observations()));
    }
    NamedColumns.Labels rows = lines.labels("row");
    NamedColumns.Labels columns = lines.labels("column");
    double[] observed = lines.numbers("observed");
    double[] written = lines.numbers("elpd_loo");
    // Repeats of a cell with one value have one score.
    Map<Cell, Double> byCell = new HashMap<>();
    for (int n = 0; n < written.length; n++) {
      byCell.put(
          new Cell(
              rows.names().get(rows.index()[n]),
              columns.names().get(columns.index()[n]),
              observed[n] + 0.0),
          written[n]);
    }
    DoubleStream.Builder scores = DoubleStream.builder();
    y.forEach(
        (i, j, value) -> {
          Cell cell = new Cell(y.rowNames().get(i), y.columnNames().get(j), value + 0.0);
          double score = byCell.getOrDefault(cell, Double.NaN);
          if (Double.isNaN(score)) {
            throw new BadInputException(
                "%s has no score for the value %s in row '%s', column '%s'. Only fits of the same data, on the same scale, can be compared."
                    .formatted(file, value, cell.row, cell.column));
          }
          scores.add(score);
        });
    return new EarlierLoo(
        folder.toString(),
        scores.build().toArray(),
        Arrays.stream(lines.numbers("reliable")).filter(flag -> flag != 1).count());
  }

  /** Adding 0.0 to a value makes -0 equal to 0. */
  private record Cell(String row, String column, double value) {}
}
