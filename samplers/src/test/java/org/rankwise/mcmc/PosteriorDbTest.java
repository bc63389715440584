package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.density.LogDensity;
import org.rankwise.testing.Csv;
import org.rankwise.testing.MonteCarlo;

/** NUTS against posteriordb's reference posteriors. */
class PosteriorDbTest {
  /** Forty comparisons at four standard errors raise a false alarm once in 400 seeds. */
  private static final double ALARM = 4;

  /** y ~ N(X beta, sigma); the parameters are beta and then sigma. */
  private record Regression(
      DMatrixRMaj x,
      double[] y,
      double betaPrecision,
      DoubleUnaryOperator sigmaPrior,
      DoubleUnaryOperator sigmaSlope)
      implements LogDensity {
    @Override
    public int dimension() {
      return x.numCols + 1;
    }

    @Override
    public double evaluate(double[] at, double[] gradient) {
      double sigma = at[x.numCols];
      double[] residual = Matrices.timesVector(x, at);
      Arrays.setAll(residual, i -> (y[i] - residual[i]) / sigma);
      double squares = Matrices.dot(residual, residual);
      for (int k = 0; k < x.numCols; k++) {
        gradient[k] = Matrices.dot(Matrices.column(x, k), residual) / sigma - betaPrecision * at[k];
      }
      gradient[x.numCols] = (squares - y.length) / sigma + sigmaSlope.applyAsDouble(sigma);
      return -0.5 * (squares + betaPrecision * Matrices.dot(at, 0, at, 0, x.numCols))
          - y.length * Math.log(sigma)
          + sigmaPrior.applyAsDouble(sigma);
    }
  }

  /** The parameters are eta, mu and tau; theta = mu + tau eta is reported in place of eta. */
  private record Schools(double[][] data) implements LogDensity {
    @Override
    public int dimension() {
      return 10;
    }

    @Override
    public double evaluate(double[] at, double[] gradient) {
      double[] theta = report(at);
      double value = -at[8] * at[8] / 50 - Math.log(25 + at[9] * at[9]);
      gradient[8] = -at[8] / 25;
      gradient[9] = -2 * at[9] / (25 + at[9] * at[9]);
      for (int j = 0; j < 8; j++) {
        double pull = (data[j][0] - theta[j]) / (data[j][1] * data[j][1]);
        value -= 0.5 * (pull * (data[j][0] - theta[j]) + at[j] * at[j]);
        gradient[j] = pull * at[9] - at[j];
        gradient[8] += pull;
        gradient[9] += pull * at[j];
      }
      return value;
    }

    @Override
    public double[] report(double[] at) {
      return IntStream.range(0, 10)
          .mapToDouble(j -> j < 8 ? at[8] + at[9] * at[j] : at[j])
          .toArray();
    }
  }

  @Test
  void eightSchools() {
    check(
        "eight-schools",
        new Schools(data("eight-schools").get2DData()).positive(9),
        Metric.DIAGONAL);
  }

  @Test
  void simulatedLinearRegression() {
    DMatrixRMaj data = data("sblri");
    check(
        "sblri",
        new Regression(
                Matrices.columns(data, 1, 5),
                Matrices.column(data, 0),
                0.01,
                s -> -s * s / 200,
                s -> -s / 100)
            .positive(5),
        Metric.DIAGONAL);
  }

  @ParameterizedTest
  @EnumSource(names = {"DIAGONAL", "DENSE"})
  void childrensTestScores(Metric metric) {
    DMatrixRMaj x = data("kidiq");
    double[] y = Matrices.column(x, 0);
    Matrices.setColumn(x, 0, Matrices.filled(y.length, 1, 1).data);
    check(
        "kidiq",
        new Regression(x, y, 0, s -> -Math.log(6.25 + s * s), s -> -2 * s / (6.25 + s * s))
            .positive(3),
        metric);
  }

  private static DMatrixRMaj data(String name) {
    return new DMatrixRMaj(Csv.numbers(Csv.shared("reference/posteriordb/" + name + "/data.csv")));
  }

  private static void check(String name, LogDensity density, Metric metric) {
    double[][] reference =
        Csv.numbers(Csv.shared("reference/posteriordb/" + name + "/posterior.csv"));
    Samples samples = Mcmc.nuts().metric(metric).draws(2000).sample(density);
    assertThat(samples.converged()).isTrue();
    for (int q = 0; q < reference.length; q++) {
      assertThat(MonteCarlo.meanScore(samples.draws(q), reference[q][0], reference[q][2]))
          .as("mean " + q)
          .isBetween(-ALARM, ALARM);
      assertThat(MonteCarlo.sdScore(samples.draws(q), reference[q][1], reference[q][3]))
          .as("sd " + q)
          .isBetween(-ALARM, ALARM);
    }
  }
}
