package org.rankwise.mcmc.gibbs.conditionals;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;

/** A corrected move must have the moments that the line's own precision gives it. */
class DowndateTest {
  private static final int DRAWS = 20_000;
  private static final int[] HOLES = {1, 4};

  /** 18 comparisons at this many standard errors raise a false alarm once in 8000 seeds. */
  private static final double ALARM = 4.5;

  private final DMatrixRMaj features = Matrices.scaled(Rng.stream(1).normals(5, 3), 0.3);
  private final DMatrixRMaj gradient = Rng.stream(2).normals(1, 3);

  @Test
  void movesHaveTheMomentsOfTheLinesOwnPrecision() {
    for (OverRelaxation relaxation : List.of(OverRelaxation.NONE, OverRelaxation.OVER)) {
      assertThat(largestScore(HOLES, relaxation)).isLessThan(ALARM);
    }
  }

  @Test
  void forgettingAHoleIsCaught() {
    assertThat(largestScore(new int[] {HOLES[0]}, OverRelaxation.OVER)).isGreaterThan(ALARM);
  }

  @Test
  void aHoleThatHeldAllTheInformationIsLeftToTheDirectDraw() {
    DMatrixRMaj whole = new DMatrixRMaj(new double[][] {{1 - 1e-12, 0}, {0, 0.5}});
    Downdate downdate = new Downdate(whole, new DMatrixRMaj(new double[][] {{1, 1}}));

    assertThat(downdate.tryDraw(0, new int[] {0}, OverRelaxation.NONE, Rng.stream(1))).isFalse();
  }

  private double largestScore(int[] corrected, OverRelaxation relaxation) {
    RealMatrix precision = MatrixUtils.createRealIdentityMatrix(3);
    for (int hole : HOLES) {
      RealVector lost =
          MatrixUtils.createRealVector(Arrays.copyOfRange(features.data, 3 * hole, 3 * hole + 3));
      precision = precision.subtract(lost.outerProduct(lost));
    }
    RealMatrix inverse = MatrixUtils.inverse(precision);
    RealVector mean =
        inverse.operate(MatrixUtils.createRealVector(gradient.data)).mapMultiply(relaxation.pull());
    RealMatrix covariance = inverse.scalarMultiply(Math.pow(relaxation.noise(), 2));
    SummaryStatistics[] errors = new SummaryStatistics[9];
    Arrays.setAll(errors, k -> new SummaryStatistics());
    Rng rng = Rng.stream(3);
    for (int draw = 0; draw < DRAWS; draw++) {
      Downdate downdate = new Downdate(features, gradient);
      assertThat(downdate.tryDraw(0, corrected, relaxation, rng)).isTrue();
      DMatrixRMaj move = gradient.copy();
      relaxation.apply(move.data, rng);
      downdate.addTo(move);
      double[] gap = MatrixUtils.createRealVector(move.data).subtract(mean).toArray();
      int next = 0;
      for (int a = 0; a < 3; a++) {
        errors[next++].addValue(gap[a]);
        for (int b = 0; b <= a; b++) {
          errors[next++].addValue(gap[a] * gap[b] - covariance.getEntry(a, b));
        }
      }
    }
    return Arrays.stream(errors)
        .mapToDouble(error -> Math.abs(error.getMean()) / Math.sqrt(error.getVariance() / DRAWS))
        .max()
        .orElseThrow();
  }
}
