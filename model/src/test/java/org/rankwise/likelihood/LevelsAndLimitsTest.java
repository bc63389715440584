package org.rankwise.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.core.random.Rng;
import org.rankwise.core.random.StandardNormal;
import org.rankwise.data.Table;

/** The ordinal and censored likelihoods, against Commons Math's distributions. */
class LevelsAndLimitsTest {
  private static final double STEP = 1e-6;
  private static final double[] CUTS = {-1, 0.2, 2};

  private static Likelihood ordinal(double... cuts) {
    return ((ParametricLikelihood) Likelihoods.ordinal(1, 2, 4, 8)).given(cuts);
  }

  @Test
  void aLevelHasTheNormalMassBetweenItsCutpoints() {
    NormalDistribution latent = new NormalDistribution(0.7, Math.sqrt(1.5));
    double[] bounds = {-50, -1, 0.2, 2, 50};
    double mean = 0;
    for (int k = 0; k < 4; k++) {
      double mass = latent.probability(bounds[k], bounds[k + 1]);
      mean += mass * (1 << k);
      assertThat(ordinal(CUTS).logDensity(1 << k, 0.7, 1.5))
          .isCloseTo(Math.log(mass), within(1e-12));
      assertSlopes(ordinal(CUTS), 1 << k);
    }
    assertThat(ordinal(CUTS).expectation(0.7, 1.5)).isCloseTo(mean, within(1e-12));
    assertThat(ordinal(CUTS).supports(3)).isFalse();
  }

  @Test
  void slopesByTheCutpointsMatchFiniteDifferences() {
    double[] slopes = new double[3];
    for (int level = 1; level <= 8; level *= 2) {
      ((ParametricLikelihood.Slopes) ordinal(CUTS)).logDensity(level, 0.7, 1.5, slopes);
      for (int k = 0; k < 3; k++) {
        double[] moved = CUTS.clone();
        moved[k] += STEP;
        double rise =
            ordinal(moved).logDensity(level, 0.7, 1.5) - ordinal(CUTS).logDensity(level, 0.7, 1.5);
        assertThat(slopes[k]).isCloseTo(rise / STEP, within(1e-5));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "-1,0.5",
    "-9,-8",
    "0.3,Infinity",
    "-Infinity,4",
    "24,26",
    "40,40.01",
    "-Infinity,-300"
  })
  void aTruncatedNormalHasItsClosedFormMean(double low, double high) {
    double logMass = StandardNormal.logMass(low, high);
    double mean =
        Math.exp(StandardNormal.logDensity(low) - logMass)
            - Math.exp(StandardNormal.logDensity(high) - logMass);
    Rng rng = Rng.stream(1);
    SummaryStatistics draws = new SummaryStatistics();
    DoubleStream.generate(() -> StandardNormal.between(low, high, rng))
        .limit(20_000)
        .forEach(draws::addValue);
    assertThat(draws.getMin()).isGreaterThanOrEqualTo(low);
    assertThat(draws.getMax()).isLessThanOrEqualTo(high);
    assertThat(draws.getMean()).isCloseTo(mean, within(4 * standardError(draws)));
  }

  @ParameterizedTest
  @CsvSource({"false,-1", "false,2", "true,-1", "true,2"})
  void aCensoredCellHasItsTailsMassAndValuesBeyondTheLimit(boolean student, double limit) {
    Likelihood base = student ? Likelihoods.studentT(6, Noise.shared()) : Likelihoods.gaussian();
    RealDistribution standard = student ? new TDistribution(6) : new NormalDistribution();
    CellLikelihood censored = (CellLikelihood) Likelihoods.censored(base, cell(-1), cell(2));
    Likelihood own = censored.ofCell(base, 0, 0, limit);
    double below = standard.cumulativeProbability((limit - 0.7) / Math.sqrt(1.5));
    assertThat(own.logDensity(limit, 0.7, 1.5))
        .isCloseTo(Math.log(limit < 0 ? below : 1 - below), within(1e-10));
    assertSlopes(own, limit);
    assertThat(censored.ofCell(base, 0, 0, 0.5)).isEqualTo(base);

    Rng rng = Rng.stream(2);
    SummaryStatistics rejected = new SummaryStatistics();
    SummaryStatistics direct = new SummaryStatistics();
    DoubleStream.generate(() -> base.sample(0.7, 1.5, rng))
        .filter(value -> censored.recorded(0, 0, value) == limit)
        .limit(20_000)
        .forEach(rejected::addValue);
    DoubleStream.generate(() -> own.sample(0.7, 1.5, rng)).limit(20_000).forEach(direct::addValue);
    for (SummaryStatistics draws : List.of(rejected, direct)) {
      assertThat(draws.getMean())
          .isCloseTo(own.expectation(0.7, 1.5), within(4 * standardError(draws)));
    }
  }

  @Test
  void badLevelsAndLimitsAreNamed() {
    assertThatThrownBy(() -> Likelihoods.ordinal(1, 3, 2)).hasMessageContaining("increasing");
    CellLikelihood censored =
        (CellLikelihood) Likelihoods.censored(Likelihoods.gaussian(), cell(1), cell(2));
    assertThatThrownBy(() -> censored.requireSuits(cell(0)))
        .hasMessageContainingAll("row '1'", "beyond its limit");
    CellLikelihood counts =
        (CellLikelihood) Likelihoods.censored(Likelihoods.poisson(), cell(1), cell(2));
    assertThatThrownBy(() -> counts.requireSuits(cell(1)))
        .hasMessageContaining("only Gaussian and Student-t");
  }

  private static void assertSlopes(Likelihood likelihood, double observed) {
    SmoothLikelihood smooth = (SmoothLikelihood) likelihood;
    double here = smooth.logDensity(observed, 0.7, 1.5);
    assertThat(smooth.meanSlope(observed, 0.7, 1.5))
        .isCloseTo((smooth.logDensity(observed, 0.7 + STEP, 1.5) - here) / STEP, within(1e-5));
    assertThat(smooth.logVarianceSlope(observed, 0.7, 1.5))
        .isCloseTo(
            (smooth.logDensity(observed, 0.7, 1.5 * Math.exp(STEP)) - here) / STEP, within(1e-5));
  }

  private static double standardError(SummaryStatistics draws) {
    return Math.sqrt(draws.getVariance() / draws.getN());
  }

  private static Table cell(double value) {
    return Table.of(new double[][] {{value}});
  }
}
