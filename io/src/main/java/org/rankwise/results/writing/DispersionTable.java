package org.rankwise.results.writing;

import java.util.List;
import java.util.stream.IntStream;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.model.Model;
import org.rankwise.output.CsvLines;
import org.rankwise.output.ResultFolder;

/** Adds the dispersions of negative binomial columns to a fit's results. */
final class DispersionTable {
  private static final String FILE = "dispersion.csv";

  private DispersionTable() {}

  /** Returns the table's name if the model learns any dispersion. */
  static List<String> files(Model model) {
    return learned(model).length == 0 ? List.of() : List.of(FILE);
  }

  private static int[] learned(Model model) {
    return IntStream.range(0, model.responses().columns())
        .filter(
            j ->
                model.likelihood().ofColumn(j) instanceof LinkLikelihood link
                    && link.noise().knownVariance().isEmpty())
        .toArray();
  }

  /** Writes the table, if there is one. A transposed fit has a dispersion for each row. */
  static void write(Fit fit, ResultFolder folder, double level, boolean transposed) {
    int[] columns = learned(fit.model());
    if (columns.length == 0) {
      return;
    }
    Estimates roots = fit.noise();
    folder.write(
        FILE,
        out -> {
          CsvLines lines = new CsvLines(out);
          lines.write(List.of("row_set", "column", "estimate", "lower", "upper"));
          for (int set = 0; set < roots.rowNames().size(); set++) {
            for (int j : columns) {
              Summary root = roots.summary(set, j, level);
              double spread = Double.isNaN(root.sd()) ? 0 : root.sd();
              String samples = roots.rowNames().get(set);
              String feature = roots.columnNames().get(j);
              lines.write(
                  transposed ? List.of(feature, samples) : List.of(samples, feature),
                  root.estimate() * root.estimate() + spread * spread,
                  root.lower() * root.lower(),
                  root.upper() * root.upper());
            }
          }
        });
  }
}
