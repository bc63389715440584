package org.rankwise.examples.samples;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.likelihood.Likelihoods;

/**
 * Three files with the rows of x.csv: taxa.csv has counts, depth.csv the log of the effort behind
 * them, and assays.csv measurements with detection limits.
 */
final class AssaySamples {
  private static final int ROWS = 100;
  private static final int COLUMNS = 5;

  private AssaySamples() {}

  static Map<String, String> files(UniformRandomProvider random) {
    DMatrixRMaj depth = Simulate.normals(ROWS, 1, random);
    CommonOps_DDRM.add(depth, 8);
    DMatrixRMaj taxa = Simulate.factorProduct(ROWS, COLUMNS, 1, 0.7, random);
    for (int cell = 0; cell < taxa.data.length; cell++) {
      double link = depth.data[cell / COLUMNS] - 5 + taxa.data[cell];
      taxa.data[cell] = Likelihoods.negativeBinomial().sample(link, 0.2, random);
    }
    return Map.of(
        "depth.csv",
            MatrixText.of(
                depth,
                "id",
                MatrixText.numbered("r", ROWS),
                List.of("log_depth"),
                (column, value) -> 3),
        "taxa.csv", MatrixText.of(taxa, "r", "taxon", (column, value) -> 0),
        "assays.csv", assays(random));
  }

  /** The second half of the rows was measured with a lower detection limit. */
  private static String assays(UniformRandomProvider random) {
    DMatrixRMaj signal = Simulate.factorProduct(ROWS, COLUMNS, 1, 1, random);
    StringBuilder text = new StringBuilder("id,lead,zinc,copper,nickel,tin\n");
    for (int i = 0; i < ROWS; i++) {
      text.append('r').append(i + 1);
      double limit = i < ROWS / 2 ? 4.5 : 4;
      for (int j = 0; j < COLUMNS; j++) {
        double value = Likelihoods.gaussian().sample(5 + signal.get(i, j), 0.25, random);
        text.append(',')
            .append(
                value < limit
                    ? "<" + limit
                    : value > 7 ? ">7" : String.format(Locale.ROOT, "%.2f", value));
      }
      text.append('\n');
    }
    return text.toString();
  }
}
