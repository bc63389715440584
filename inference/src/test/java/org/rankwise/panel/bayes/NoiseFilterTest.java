package org.rankwise.panel.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.core.random.Rng;

class NoiseFilterTest {
  private static final double[] SHAPE = {-0.4, -1, 0.8, 0.6};
  private static final int[] TIMES = {0, 1, 2, 5, 6, 7, 8};

  /** The covariance of the noise at two times, from its definition. */
  private static double covariance(int s, int t) {
    double rho = Math.tanh(SHAPE[2]);
    double phi = 1 / (1 + Math.exp(-SHAPE[3]));
    double sum =
        (s == t ? Math.exp(SHAPE[0]) : 0) + Math.pow(rho, Math.abs(s - t)) / (1 - rho * rho);
    for (int a = 0; a < s; a++) {
      for (int b = 0; b < t; b++) {
        sum += Math.exp(SHAPE[1]) * Math.pow(phi, Math.abs(a - b));
      }
    }
    return sum;
  }

  @Test
  void innovationsAreThoseOfTheDenseCovarianceOfTheDifferences() {
    int order = TIMES.length - 1;
    DMatrixRMaj dense = new DMatrixRMaj(order, order);
    DMatrixRMaj differences = new DMatrixRMaj(order, 1);
    double[][] series = new double[TIMES.length][1];
    Arrays.stream(series).forEach(Rng.stream(1)::fillNormal);
    for (int s = 1; s <= order; s++) {
      differences.set(s - 1, series[s][0] - series[0][0]);
      for (int t = 1; t <= order; t++) {
        dense.set(
            s - 1,
            t - 1,
            covariance(TIMES[s], TIMES[t])
                - covariance(TIMES[s], 0)
                - covariance(0, TIMES[t])
                + covariance(0, 0));
      }
    }
    DMatrixRMaj lower = Dense.cholesky(dense);
    DMatrixRMaj standardised = Dense.solveLower(lower, differences);
    double unit = Math.exp(Triangular.logDeterminant(lower) / order);

    NoiseFilter filter = new NoiseFilter(SmallPanel.STEPS, 1);
    filter.set(SHAPE);
    int[] ones = {1, 1, 1, 1, 1, 1, 1};
    double[][] innovations = new double[TIMES.length][1];
    double[][] back = new double[TIMES.length][1];
    filter.whiten(series, ones, innovations);
    filter.colour(innovations, ones, back);
    for (int t = 1; t <= order; t++) {
      double sd = lower.get(t - 1, t - 1);
      assertThat(innovations[t][0]).isCloseTo(sd * standardised.get(t - 1), within(1e-10));
      assertThat(filter.precision[t]).isCloseTo(unit / (sd * sd), within(1e-10));
      assertThat(back[t][0]).isCloseTo(series[t][0], within(1e-12));
    }
    assertThat(filter.persistence()).isCloseTo(lower.get(5, 2) / lower.get(2, 2), within(1e-10));
  }
}
