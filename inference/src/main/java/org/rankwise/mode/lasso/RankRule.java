package org.rankwise.mode.lasso;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;
import org.rankwise.core.linalg.Dense;

/** The noise level, and the rank selection criterion (RSC) of Bunea, She and Wegkamp. */
public final class RankRule {
  /** The choice of a rank needs the fits of lower ranks only roughly. */
  private static final double ROUGH = 1e-4;

  private RankRule() {}

  /**
   * Returns the sd of the least-squares residuals or, where the predictors leave them no freedom,
   * {@link #medianNoise}. Holes count as zeros.
   */
  public static double noise(Regression data) {
    if (freedom(data) < 1) {
      return medianNoise(data.y());
    }
    Regression zeroFilled = data.withResponses(data.y());
    double squares = zeroFilled.residualSquares(zeroFilled.reducedRank().at(data.responses()));
    return Math.sqrt(squares / data.responses() / freedom(data));
  }

  /**
   * Does the same, but with holes uses the residuals at the selected rank, which hold no signal.
   */
  public static double noise(Regression data, Accuracy accuracy) {
    if (data.isComplete()) {
      return noise(data);
    }
    Solution fit =
        ReducedRank.fit(
            data, select(data, OptionalDouble.empty(), accuracy), accuracy.loosened(ROUGH));
    return noise(freedom(data) < 1 ? data : data.withResponses(data.residuals(fit)))
        / Math.sqrt(observedShare(data));
  }

  /** Returns the median non-zero singular value over sqrt(max(n, q)). It errs low on pure noise. */
  public static double medianNoise(DMatrixRMaj y) {
    double[] values = Dense.svd(y).values();
    int count = Rows.rank(values);
    return count == 0
        ? 0
        : (values[(count - 1) / 2] + values[count / 2])
            / 2
            / Math.sqrt(Math.max(y.numRows, y.numCols));
  }

  /** Counts the singular values of P Y above sd (sqrt(2 q) + sqrt(2 rank(X))). */
  public static int rank(Regression data, double sd) {
    double edge =
        sd
            * (Math.sqrt(2.0 * data.responses())
                + Math.sqrt(2.0 * data.spectrum().squares().length));
    return (int) Arrays.stream(data.reducedRank().values()).filter(value -> value > edge).count();
  }

  /**
   * Applies the rule, with the noise sd estimated unless it is given. With holes, the rank grows
   * while the rule finds a direction in the residuals, which for complete data is the same thing.
   */
  public static int select(Regression data, OptionalDouble knownSd, Accuracy accuracy) {
    if (data.isComplete()) {
      return rank(data, knownSd.orElseGet(() -> noise(data)));
    }

    int limit = data.reducedRank().values().length;
    for (int rank = 0; rank < limit; rank++) {
      Solution fit = ReducedRank.fit(data, rank, accuracy.loosened(ROUGH));
      Regression rest = data.withResponses(data.residuals(fit));
      double sd =
          knownSd.isPresent()
              ? knownSd.getAsDouble() * Math.sqrt(observedShare(data))
              : noise(freedom(data) < 1 ? data : rest);
      // What EM has left unsettled is no evidence of another direction.
      double unsettled = 10 * ROUGH * NormOps_DDRM.normF(data.y());
      if (rank(rest, sd) == 0 || rest.reducedRank().values()[0] <= unsettled) {
        return rank;
      }
    }
    return limit;
  }

  /**
   * Tells whether the noise comes from a median singular value that may be signal, at this rank.
   */
  public static boolean mayMistakeSignal(Regression data, int rank) {
    return freedom(data) < 1
        && (rank == 0 || 2 * (rank + 1) > Math.min(data.rows(), data.responses()));
  }

  private static double observedShare(Regression data) {
    return data.cells() / ((double) data.rows() * data.responses());
  }

  private static int freedom(Regression data) {
    return data.rows() - data.spectrum().squares().length - (data.hasIntercept() ? 1 : 0);
  }
}
