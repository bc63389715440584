package org.rankwise.recipe.nuclear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Iterator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mode.Fixtures;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.nuclear.NuclearPath.Point;

class SafeBoundsTest {
  private static NuclearPath path(int rows, int predictors, int responses) {
    Rng rng = Rng.stream(rows, predictors);
    DMatrixRMaj x = rng.normals(rows, predictors);
    DMatrixRMaj y =
        Fixtures.observe(
            Dense.times(x, Fixtures.lowRank(predictors, responses, 3, rng)), 1, 0, rng);
    return new NuclearPath(
        Regression.of(x, y, false), Priors::nuclearNorm, PosteriorMode.solver().tolerance(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"40, 8, 6", "40, 6, 12", "10, 30, 25"})
  void theBoundsHoldTheNextSolutionAndDropOnlyTheNullSpace(
      int rows, int predictors, int responses) {
    NuclearPath path = path(rows, predictors, responses);
    Regression data = path.data();
    double[] lambdas = Penalties.grid(0.95 * NuclearPath.largest(data), 1e-3, 15);
    Iterator<Point> falling = path.plain(lambdas);
    Iterator<Point> rising = path.screened(lambdas);
    DMatrixRMaj next = falling.next().fit().matrix();
    rising.next();
    for (int k = 1; k < lambdas.length; k++) {
      Solution reference = falling.next().fit();
      SafeBounds bounds =
          SafeBounds.of(Subspace.ofRows(data), reference, lambdas[k], lambdas[k - 1]);
      DMatrixRMaj turned = Dense.times(Dense.inner(bounds.left(), next), bounds.right());
      assertThat(CommonOps_DDRM.elementMax(CommonOps_DDRM.subtract(turned, bounds.upper(), null)))
          .isLessThan(1e-9);
      assertThat(CommonOps_DDRM.elementMax(CommonOps_DDRM.subtract(bounds.lower(), turned, null)))
          .isLessThan(1e-9);
      assertThat(bounds.upper().get(0, 1) - bounds.lower().get(0, 1))
          .isCloseTo(
              width(data, reference, bounds, lambdas[k], lambdas[k - 1]), withinPercentage(1e-6));
      next = reference.matrix();
      Point screened = rising.next();
      assertThat(screened.unknowns()).isEqualTo((long) Math.min(rows, predictors) * responses);
      assertThat(Fixtures.gap(screened.fit().matrix(), next)).isLessThan(1e-8);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.3, 1.4", "0.3, 0.2", "0.3, -1", "-0.8, 0", "-0.8, -1.4"})
  void theReachIsTheMaximumOverTheCutBall(double ab, double sa) {
    // In the plane of A = (1, 0) and S, with |B| = 2 and |S| = 1.5, the maximum is on the arc.
    double widest = Math.acos(ab / 2);
    double most =
        IntStream.rangeClosed(0, 20_000)
            .mapToDouble(k -> widest * k / 20_000)
            .map(angle -> 2 * (Math.cos(angle) * sa + Math.sin(angle) * Math.sqrt(2.25 - sa * sa)))
            .max()
            .orElseThrow();
    assertThat(new SafeBounds.Cut(1, 4, ab).reach(2.25, sa)).isCloseTo(most, within(1e-7));
  }

  /** Off the diagonal the width is lambda |X^+' u| times the part of B that is not along A. */
  private static double width(
      Regression data, Solution reference, SafeBounds bounds, double from, double lambda) {
    DMatrixRMaj inverse = new DMatrixRMaj(data.predictors(), data.rows());
    CommonOps_DDRM.pinv(data.x(), inverse);
    DMatrixRMaj a = reference.predict(data.x());
    DMatrixRMaj across =
        CommonOps_DDRM.add(data.y(), -Matrices.dot(a, data.y()) / Matrices.dot(a, a), a, null);
    return (lambda / from - 1)
        * NormOps_DDRM.normF(across)
        * NormOps_DDRM.normF(Dense.inner(inverse, Matrices.columns(bounds.left(), 0, 1)));
  }
}
