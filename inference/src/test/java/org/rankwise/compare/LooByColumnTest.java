package org.rankwise.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.mcmc.Samples;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/**
 * Leave-one-out under binomial and mixed columns, against sums on a grid of commons-math's laws.
 */
class LooByColumnTest {
  private static final double NO = Double.NaN;
  private static final double[][] MIXED = {
    {4, 1, 3, 1.2}, {0, 0, 1, -0.9}, {2, NO, 0, 0.3}, {5, 1, NO, NO}, {1, 0, 2, -0.2}, {3, 1, 1, NO}
  };
  private static final double[][] SUCCESSES = {
    {4, 5, 3, 1}, {0, 1, 1, 2}, {2, NO, 0, 3}, {5, 4, NO, NO}, {1, 0, 2, 2}, {3, 3, 1, NO}
  };
  private static final double[] LEVELS = {0.2, -0.3, 0.4, 0.1};
  private static final double[][] LOADINGS = {{1.4, 0.3}, {0.8, -1}, {0.4, 0.7}, {0.9, -0.4}};
  private static final int DRAWS = 1000;

  /** A row's two factors, on a grid that is fine beside any posterior's width. */
  private static final List<double[]> NODES =
      IntStream.range(0, 51 * 51)
          .mapToObj(n -> new double[] {0.2 * (n / 51 - 25), 0.2 * (n % 51 - 25)})
          .toList();

  private static final class GivenDraws extends DrawFit implements Posterior {
    private final Samples samples;

    GivenDraws(Model model, List<Draw> draws, Samples samples) {
      super(model, new Outcome("gibbs", true, 0, List.of()), draws, draws);
      this.samples = samples;
    }

    @Override
    public Samples samples() {
      return samples;
    }
  }

  private static Model levels(boolean mixed) {
    return Model.of(Table.of(mixed ? MIXED : SUCCESSES))
        .scaling(Scaling.NONE)
        .likelihood(
            mixed
                ? Likelihoods.byColumn(
                    List.of(
                        Likelihoods.binomial(5),
                        Likelihoods.bernoulli(),
                        Likelihoods.poisson(),
                        Likelihoods.gaussian(Noise.known(0.25))))
                : Likelihoods.binomial(5))
        .plus(Terms.intercept(Priors.normal(1)));
  }

  /** Returns 1 for a hole. */
  private static double density(boolean mixed, int row, int column, double eta) {
    double y = (mixed ? MIXED : SUCCESSES)[row][column];
    double p = 1 / (1 + Math.exp(-eta));
    if (Double.isNaN(y)) {
      return 1;
    }
    return switch (mixed ? column : 0) {
      case 0 -> new BinomialDistribution(null, 5, p).probability((int) y);
      case 1 -> y == 1 ? p : 1 - p;
      case 2 -> new PoissonDistribution(null, Math.exp(eta), 1e-12, 1).probability((int) y);
      default -> new NormalDistribution(null, eta, 0.5).density(y);
    };
  }

  /** Returns the joint density of a row's factors and all its cells but one, up to a constant. */
  private static double joint(boolean mixed, int row, double[] u, int without) {
    double joint = Math.exp(-Matrices.dot(u, u) / 2);
    for (int j = 0; j < LEVELS.length; j++) {
      joint *= j == without ? 1 : density(mixed, row, j, LEVELS[j] + Matrices.dot(LOADINGS[j], u));
    }
    return joint;
  }

  /** Four errors of importance sampling, and the 2% that the quadrature may be off. */
  private static void assertExact(Loo loo, int observation, double exact) {
    Loo.Point point = loo.point(observation);
    double error = Math.sqrt(Math.max(0, 1 / point.effectiveDraws() - 1.0 / loo.draws()));
    assertThat(point.elpd()).isCloseTo(exact, within(4 * error + 0.02));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void sampledLevelsGiveTheExactPredictiveDensities(boolean mixed) {
    Model model = levels(mixed);
    Loo loo = Loo.of(Mcmc.gibbs().chains(2).threads(1).warmup(100).draws(DRAWS).fit(model));
    int[] next = {0};
    model
        .responses()
        .forEach(
            (i, j, y) -> {
              double[] sums = new double[2];
              for (double level = -5; level < 5; level += 0.05) {
                double rest = Math.exp(-level * level / 2);
                for (int other = 0; other < MIXED.length; other++) {
                  rest *= other == i ? 1 : density(mixed, other, j, level);
                }
                sums[0] += rest;
                sums[1] += rest * density(mixed, i, j, level);
              }
              assertExact(loo, next[0]++, Math.log(sums[1] / sums[0]));
            });
    assertThat(next[0]).isEqualTo(loo.observations());
  }

  /** With the levels and loadings known, the rows' factors can be drawn and summed out exactly. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void integratingOutARowsFactorsGivesThemToo(boolean mixed) {
    Model model = levels(mixed).plus(Terms.lowRank("L", Priors.factors(2)));
    double[][] cumulative = new double[MIXED.length][];
    for (int i = 0; i < MIXED.length; i++) {
      int row = i;
      cumulative[i] = NODES.stream().mapToDouble(u -> joint(mixed, row, u, -1)).toArray();
      Arrays.parallelPrefix(cumulative[i], Double::sum);
    }
    Rng rng = Rng.stream(1);
    List<Draw> draws = Stream.generate(() -> draw(cumulative, mixed, rng)).limit(DRAWS).toList();
    Samples oneChain = Mcmc.gibbs().chains(1).warmup(0).draws(4).fit(model).samples();
    Posterior fit = new GivenDraws(model, draws, oneChain);
    Loo loo = Loo.of(fit);
    int[] next = {0};
    model
        .responses()
        .forEach(
            (i, j, y) -> {
              double rest = NODES.stream().mapToDouble(u -> joint(mixed, i, u, j)).sum();
              assertExact(loo, next[0]++, Math.log(cumulative[i][NODES.size() - 1] / rest));
            });
    assertThat(fewestDraws(loo)).isGreaterThan(DRAWS / 2.0);
    assertThat(fewestDraws(Loo.ofLogLikelihood(next[0], Loo.logLikelihood(fit))))
        .isLessThan(DRAWS / 5.0);
  }

  private static double fewestDraws(Loo loo) {
    return IntStream.range(0, loo.observations())
        .mapToDouble(n -> loo.point(n).effectiveDraws())
        .min()
        .orElseThrow();
  }

  private static Draw draw(double[][] cumulative, boolean mixed, Rng rng) {
    double[][] factors =
        Arrays.stream(cumulative)
            .map(
                sums ->
                    NODES.get(
                        -1 - Arrays.binarySearch(sums, rng.nextDouble(sums[sums.length - 1]))))
            .toArray(double[][]::new);
    return new Draw(
        List.of(
            new Factors(null, new DMatrixRMaj(LEVELS)),
            new Factors(new DMatrixRMaj(factors), new DMatrixRMaj(LOADINGS))),
        new double[] {1, 1, 1, mixed ? 0.25 : 1});
  }
}
