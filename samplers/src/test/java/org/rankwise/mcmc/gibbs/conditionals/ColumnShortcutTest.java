package org.rankwise.mcmc.gibbs.conditionals;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.SufficientStatistics;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/** A draw from the exact Gaussian conditional must still be one after a shortcut's move. */
class ColumnShortcutTest {
  private static final int WIDTH = 13;
  private static final int REPLICATES = 4000;

  /** 104 comparisons at this many standard errors raise a false alarm once in 1400 seeds. */
  private static final double ALARM = 4.5;

  private final Rng rng = Rng.stream(1);
  private final Problem problem = problem();
  private final SufficientStatistics statistics = SufficientStatistics.of(problem).orElseThrow();
  private final CurvatureAugmentation raised =
      new CurvatureAugmentation(problem.cells(), statistics, statistics.design(), 0);
  private final DMatrixRMaj prior = Matrices.scaled(Dense.gram(rng.normals(30, WIDTH)), 0.2);
  private final double[] precisions = {1, 1.4};

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void leavesTheConditionalInvariantAndAPlantedBugInThePriorDoesNot(boolean shared) {
    for (int response = 0; response < 2; response++) {
      assertThat(largestScore(shortcut(shared), response, prior)).isLessThan(ALARM);
    }
    assertThat(largestScore(shortcut(shared), 0, Matrices.scaled(prior, 0.7))).isGreaterThan(ALARM);
  }

  @Test
  void ownAxesDeclineWhereThePriorOutweighsTheData() {
    DMatrixRMaj coefficients = new DMatrixRMaj(2, WIDTH);
    assertThat(shortcut(false).tryDraw(coefficients, Matrices.scaled(prior, 10), precisions, rng))
        .isFalse();
    assertThat(coefficients.data).containsOnly(0);
  }

  @Test
  void theSharedFactorDeclinesWhereOneResponseIsFarNoisier() {
    DMatrixRMaj coefficients = new DMatrixRMaj(2, WIDTH);
    assertThat(shortcut(true).tryDraw(coefficients, prior, new double[] {1, 5}, rng)).isFalse();
    assertThat(coefficients.data).containsOnly(0);
  }

  @Test
  void theBoundIsJustAboveTheLargestShareOfInformation() {
    DMatrixRMaj lower = Dense.cholesky(Dense.gram(statistics.design().matrix()));
    DMatrixRMaj shares =
        Dense.solveLower(lower, Matrices.transpose(Dense.solveLower(lower, statistics.gram(0))));
    double largest = Dense.eigen(shares).values()[0];
    assertThat(raised.bound(0)).isBetween(largest, largest + 0.01).isLessThan(1);
  }

  private ColumnShortcut shortcut(boolean shared) {
    return shared ? new SharedFactorDraw(() -> raised) : new OwnAxesDraw(statistics, 2);
  }

  /** Scores the first two moments of one response's whitened coefficients. */
  private double largestScore(ColumnShortcut shortcut, int response, DMatrixRMaj assumedPrior) {
    DMatrixRMaj precision = prior.copy();
    CommonOps_DDRM.addEquals(precision, precisions[response], statistics.gram(response));
    DMatrixRMaj lower = Dense.cholesky(precision);
    DMatrixRMaj mean =
        Matrices.scaled(
            Dense.solveCholesky(
                lower, DMatrixRMaj.wrap(WIDTH, 1, statistics.crossProducts(response))),
            precisions[response]);
    List<SummaryStatistics> moments =
        Stream.generate(SummaryStatistics::new).limit(2 * WIDTH).toList();
    for (int replicate = 0; replicate < REPLICATES; replicate++) {
      DMatrixRMaj drawn =
          CommonOps_DDRM.add(mean, Dense.solveLowerTransposed(lower, rng.normals(WIDTH, 1)), null);
      DMatrixRMaj coefficients = new DMatrixRMaj(2, WIDTH);
      System.arraycopy(drawn.data, 0, coefficients.data, response * WIDTH, WIDTH);
      assertThat(shortcut.tryDraw(coefficients, assumedPrior, precisions, rng)).isTrue();
      DMatrixRMaj moved = Matrices.transpose(Matrices.rows(coefficients, response, response + 1));
      double[] whitened = Dense.inner(lower, CommonOps_DDRM.subtract(moved, mean, null)).data;
      for (int k = 0; k < WIDTH; k++) {
        moments.get(2 * k).addValue(whitened[k]);
        moments.get(2 * k + 1).addValue(whitened[k] * whitened[k] - 1);
      }
    }
    return moments.stream()
        .mapToDouble(
            moment -> Math.abs(moment.getMean()) / Math.sqrt(moment.getVariance() / REPLICATES))
        .max()
        .orElseThrow();
  }

  private Problem problem() {
    DMatrixRMaj x = rng.normals(120, WIDTH);
    DMatrixRMaj y = Dense.times(x, rng.normals(WIDTH, 2));
    Arrays.setAll(y.data, k -> rng.nextDouble() < 0.3 ? Double.NaN : y.data[k] + rng.normal());
    return Problem.of(
        Model.of(Table.of(y))
            .scaling(Scaling.NONE)
            .plus(Terms.regression("B", Table.of(x), Priors.spectralStudent(1))));
  }
}
