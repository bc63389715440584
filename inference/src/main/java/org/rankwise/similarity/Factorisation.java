package org.rankwise.similarity;

import java.util.Arrays;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.numerics.definite.Symmetric;

/** SMCNN, SMCNmF and SMC_F: in closed form, or by descent if the pairs have weights. */
record Factorisation(FactorPenalty penalty, CorrectionOptions settings) {
  /** The paper's rank, which bounds the cost of a step of descent. */
  private static final int DESCENT_RANK = 100;

  private static final int FEWEST_ROUNDS = 10;
  private static final int MOST_ROUNDS = 100;
  private static final int MOST_STEPS = 10_000;

  /** A column that starts at zero stays there, so each has this share of the mean eigenvalue. */
  private static final double SEED_SHARE = 1e-4;

  private record Minimum(DMatrixRMaj vectors, double[] values, double lambda) {
    DMatrixRMaj matrix() {
      return Symmetric.square(
          Symmetric.factor(vectors, Arrays.stream(values).filter(z -> z > 0).toArray()));
    }
  }

  CorrectedMatrix closedForm(DMatrixRMaj given) {
    Minimum minimum =
        minimum(given, CommonOps_DDRM.trace(given), settings.rank.orElse(given.numRows));
    return new CorrectedMatrix(
        minimum.matrix(),
        true,
        Map.of("lambda", minimum.lambda, "rank", Symmetric.rank(minimum.values, given.numRows)));
  }

  /**
   * Minimises the loss under weights of at most 1. The closed form for W S + (1 - W) V V' never
   * raises that loss, so rounds of it, until lambda settles, give the start and the default lambda.
   */
  CorrectedMatrix weighted(DMatrixRMaj given, DMatrixRMaj weights) {
    int rank = settings.rank.orElse(DESCENT_RANK);
    double trace = CommonOps_DDRM.trace(given);
    Minimum start = minimum(given, trace, rank);
    double least = SEED_SHARE * trace / given.numRows;
    double fall = 0;
    for (int round = 1;
        round < FEWEST_ROUNDS
            || (round < MOST_ROUNDS && fall > Math.max(least / 10, start.lambda / 100));
        round++) {
      Reports.advance(settings.progress, "starting", round, MOST_ROUNDS);
      double before = start.lambda;
      DMatrixRMaj filled = start.matrix();
      Arrays.setAll(
          filled.data, k -> filled.data[k] + weights.data[k] * (given.data[k] - filled.data[k]));
      start = minimum(filled, trace, rank);
      fall = before - start.lambda;
    }
    FactorDescent descent = new FactorDescent(given, weights, penalty, start.lambda);
    FactorDescent.Result result =
        descent.from(
            Symmetric.factor(
                start.vectors, Arrays.stream(start.values).map(z -> Math.max(z, least)).toArray()),
            settings.accuracy(MOST_STEPS));
    long kept =
        Arrays.stream(Dense.eigen(Dense.gram(result.factor())).values())
            .filter(z -> z > least)
            .count();
    return new CorrectedMatrix(
        Symmetric.square(result.factor()),
        result.converged(),
        Map.of("lambda", start.lambda, "rank", kept, "steps", result.steps()));
  }

  private Minimum minimum(DMatrixRMaj given, double trace, int rank) {
    Eigen eigen = Dense.eigen(given);
    double lambda = settings.lambda.orElseGet(() -> penalty.keepingTrace(eigen.values(), trace));
    return new Minimum(eigen.vectors(), penalty.minimiser(eigen.values(), rank, lambda), lambda);
  }
}
