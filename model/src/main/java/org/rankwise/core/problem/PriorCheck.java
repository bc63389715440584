package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.rankwise.core.family.Family;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.GaussianMixturePrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Scale;
import org.rankwise.prior.SmoothPrior;

/** Tests what a prior of the user's own declares, before an engine relies on it. */
final class PriorCheck {
  /** A larger matrix is tested at this order. */
  private static final int LARGEST_ORDER = 1000;

  private PriorCheck() {}

  /**
   * Returns what is wrong with the term's prior, and the remedy, if the engines would be misled.
   */
  static Optional<String> fault(Term term, Prior prior, Table y, EngineFamily engines) {
    if (prior instanceof Family.Member) {
      return Optional.empty();
    }
    Optional<String> ofSides =
        prior instanceof FactorPrior factors
            ? ParameterCheck.sideFault(term, factors, y)
            : Optional.empty();
    if (ofSides.isPresent()) {
      return ofSides;
    }
    int[] shape = TermShape.freeSize(term, y);
    Rng rng = Rng.stream(0);
    DMatrixRMaj matrix =
        rng.normals(Math.min(shape[0], LARGEST_ORDER), Math.min(shape[1], LARGEST_ORDER));
    if (engines == EngineFamily.GIBBS || engines == EngineFamily.VARIATIONAL) {
      return prior instanceof GaussianMixturePrior mixture
              && mixture.hasIndependentEntries()
              && !drawsIdentity(mixture, Matrices.transpose(matrix), rng)
          ? Optional.of(
              "hasIndependentEntries() says that its precision is always the identity, but drawPrecision gives another. Let it return false.")
          : Optional.empty();
    }
    if (hasWrongSlope(prior.scale())
        || (prior instanceof FactorPrior factors && hasWrongSlope(factors.columnScale()))) {
      return Optional.of(
          "the slope of its scale's law is not the derivative of that law's logDensity. Correct one of them.");
    }
    return prior instanceof SmoothPrior smooth
        ? attempt(() -> gradientFault(smooth, matrix, rng)).flatMap(fault -> fault)
        : Optional.empty();
  }

  /** Calls the user's code at a point of our choosing, which it has every right to refuse. */
  static <T> Optional<T> attempt(Supplier<T> call) {
    Parallel.stopIfInterrupted();
    try {
      return Optional.of(call.get());
    } catch (RuntimeException refused) {
      return Optional.empty();
    }
  }

  private static boolean drawsIdentity(GaussianMixturePrior prior, DMatrixRMaj vectors, Rng rng) {
    return attempt(() -> MatrixFeatures_DDRM.isIdentity(prior.drawPrecision(vectors, rng), 1e-12))
        .orElse(true);
  }

  private static boolean hasWrongSlope(Scale scale) {
    return scale.isLearned()
        && DoubleStream.of(-0.83, 0.57)
            .anyMatch(
                u ->
                    FiniteDifference.contradicts(
                        step -> scale.law().logDensity(u + step), scale.law().slope(u)));
  }

  private static Optional<String> gradientFault(SmoothPrior prior, DMatrixRMaj matrix, Rng rng) {
    DMatrixRMaj given = matrix.copy();
    DMatrixRMaj gradient = matrix.createLike();
    prior.logDensity(given, gradient);
    if (!Arrays.equals(given.data, matrix.data)) {
      return Optional.of("logDensity changes the matrix that it is given. Work on a copy.");
    }
    DMatrixRMaj direction =
        Matrices.scaled(
            rng.normals(matrix.numRows, matrix.numCols), 1 / Math.sqrt(matrix.getNumElements()));
    DoubleUnaryOperator along =
        step -> {
          CommonOps_DDRM.add(matrix, step, direction, given);
          return prior.logDensity(given, matrix.createLike());
        };
    return FiniteDifference.contradicts(along, Matrices.dot(gradient, direction))
        ? Optional.of(
            "the gradient that logDensity writes is not the derivative of the value that it returns. Correct one of them.")
        : Optional.empty();
  }
}
