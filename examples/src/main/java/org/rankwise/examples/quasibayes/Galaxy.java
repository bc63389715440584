package org.rankwise.examples.quasibayes;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.PaperTable;
import org.rankwise.examples.simulation.RealData;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.study.Study;

/** Table 7: hides responses of the COMBO-17 galaxies and compares with the complete-data fit. */
public final class Galaxy {
  private static final int WARMUP = 5000;
  private static final int DRAWS = 10000;

  /** Percent missing, Est of LMC and MALA, then their Pred. */
  private static final double[][] PUBLISHED = {
    {20, 0.023, 0.030, 0.633, 0.639},
    {50, 0.051, 0.057, 0.670, 0.673},
    {80, 0.213, 0.185, 0.844, 0.803},
  };

  private static final String DESIGN =
      """
      Mai and Alquier's galaxy study: the COMBO-17 survey, with every column standardised.
      A setting's name gives the percentage of responses hidden at random in each replicate.
      """;

  private static final String METRICS =
      """
      Metrics:
        est          mean squared distance of X M from least squares on the complete data
        pred         mean squared error on the hidden responses
      """;

  private Galaxy() {}

  /** Returns the study, reading galaxy/x.csv and galaxy/y.csv from under a folder. */
  public static Study<?> study(Path data) {
    DMatrixRMaj x = standardised(data, "x");
    DMatrixRMaj y = standardised(data, "y");
    DMatrixRMaj leastSquares = new DMatrixRMaj(x.numCols, y.numCols);
    if (x.numRows != y.numRows || !CommonOps_DDRM.solve(x, y, leastSquares)) {
      throw new BadInputException(
          "The galaxy files under " + data + " need the same rows and independent predictors.");
    }
    DMatrixRMaj signal = CommonOps_DDRM.mult(x, leastSquares, null);
    Table predictors = Table.of(x);

    String description = DESIGN + Estimators.describe(WARMUP, DRAWS) + METRICS;
    Study<Sample> study = Estimators.addAll(Study.of(description), WARMUP, DRAWS, Metrics::errors);
    PaperTable table = PaperTable.of(List.of("lmc", "mala"), Metrics.EST, Metrics.PRED);
    for (double[] line : PUBLISHED) {
      String name = "galaxy-" + (int) line[0];
      Study.Design<Sample> hide =
          random -> new Sample(predictors, 0, signal, y, Simulate.holes(y, line[0] / 100, random));
      study = table.add(study, name, hide, Arrays.copyOfRange(line, 1, line.length));
    }
    return study;
  }

  private static DMatrixRMaj standardised(Path data, String name) {
    DMatrixRMaj matrix = RealData.matrix(data, "galaxy", name);
    for (int j = 0; j < matrix.numCols; j++) {
      double[] column = StatUtils.normalize(CommonOps_DDRM.extractColumn(matrix, j, null).data);
      if (!Arrays.stream(column).allMatch(Double::isFinite)) {
        throw new BadInputException(
            "galaxy/"
                + name
                + ".csv under "
                + data
                + " must have no missing value and no constant column.");
      }
      CommonOps_DDRM.insert(new DMatrixRMaj(column), matrix, 0, j);
    }
    return matrix;
  }
}
