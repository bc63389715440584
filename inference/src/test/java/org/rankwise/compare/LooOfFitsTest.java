package org.rankwise.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.MeanSurface;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.diagnostics.Diagnostics;
import org.rankwise.fit.Progress;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.mcmc.Samples;
import org.rankwise.mode.Fixtures;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

class LooOfFitsTest {
  private static final Mcmc SAMPLER = Mcmc.gibbs().chains(2).warmup(100).draws(300).threads(1);

  /** Rows of three or four cells and two factors, so that every cell has a high leverage. */
  private static Model shortRows(Likelihood likelihood) {
    Rng rng = Rng.stream(1);
    DMatrixRMaj y = Fixtures.observe(Fixtures.lowRank(40, 5, 2, rng), 0.3, 0.3, rng);
    return Model.of(Table.of(y))
        .scaling(Scaling.NONE)
        .likelihood(likelihood)
        .plus(Terms.intercept())
        .plus(Terms.lowRank("L", Priors.factors(2)));
  }

  private static Model weighted() {
    DMatrixRMaj weights = new DMatrixRMaj(40, 5);
    Arrays.setAll(weights.data, k -> 0.4 + k % 3);
    return shortRows(Likelihoods.gaussian(Noise.shared())).weights(Table.of(weights));
  }

  static Stream<Model> models() {
    return Stream.of(weighted(), shortRows(Likelihoods.studentT(4, Noise.shared())));
  }

  /** The Gaussian likelihood, as a user's own class that does not say what it is. */
  private record Unnamed(Noise noise) implements Likelihood {
    @Override
    public double logDensity(double observed, double mean, double variance) {
      return Likelihoods.gaussian(noise).logDensity(observed, mean, variance);
    }

    @Override
    public double sample(double mean, double variance, UniformRandomProvider random) {
      return Likelihoods.gaussian(noise).sample(mean, variance, random);
    }
  }

  /** A fit's draws under another model. */
  private static final class Relabelled extends DrawFit implements Posterior {
    private final Samples samples;

    Relabelled(Posterior fit, Model model) {
      super(
          model,
          new Outcome("gibbs", true, 0, List.of()),
          DrawFit.of(fit).lightDraws(),
          DrawFit.of(fit).fullDraws());
      samples = fit.samples();
    }

    @Override
    public Samples samples() {
      return samples;
    }
  }

  @Test
  void theIntegralAlongALineEqualsTheGaussianClosedForm() {
    Noise known = Noise.known(0.1);
    Model model = weighted().likelihood(Likelihoods.gaussian(known)).plus(Terms.rowEffects());
    Posterior fit = SAMPLER.warmup(30).draws(50).fit(model);
    Loo closed = Loo.of(fit);
    Loo numerical = Loo.of(new Relabelled(fit, model.likelihood(new Unnamed(known))));
    for (int n = 0; n < closed.observations(); n++) {
      assertThat(numerical.point(n).elpd()).isCloseTo(closed.point(n).elpd(), within(0.01));
    }
  }

  /** Fits again without one observation, and averages its density over the draws. */
  private static Diagnostics byRefit(Model model, int observation) {
    Table y = model.responses();
    TableBuilder rest = y.blank();
    int[] place = new int[3];
    y.forEach(
        (i, j, value) -> {
          if (place[2]++ == observation) {
            place[0] = i;
            place[1] = j;
          } else {
            rest.add(i, j, value);
          }
        });
    List<Draw> draws =
        DrawFit.of(SAMPLER.chains(1).draws(1200).fit(model.responses(rest.build()))).fullDraws();
    MeanSurface surface = MeanSurface.ofFittedRows(model, term -> true);
    int i = place[0];
    int j = place[1];
    double[] densities =
        draws.stream()
            .mapToDouble(
                draw ->
                    model
                        .likelihood()
                        .logDensity(y.get(i, j), surface.at(draw, i, j), draw.variance(y, i, j)))
            .map(Math::exp)
            .toArray();
    return Diagnostics.of(new double[][] {densities});
  }

  @ParameterizedTest
  @MethodSource("models")
  void agreesWithRefitsWherePlainImportanceSamplingFails(Model model) {
    Posterior fit = SAMPLER.fit(model);
    Loo loo = Loo.of(fit);
    Loo plain = Loo.ofLogLikelihood(loo.observations(), Loo.logLikelihood(fit));
    assertThat(plain.point(17).fitted()).isCloseTo(loo.point(17).fitted(), within(1e-12));
    assertThat(loo.unreliable()).isLessThan(plain.unreliable() / 3);
    List<Integer> hardest =
        IntStream.range(0, loo.observations())
            .filter(n -> loo.point(n).paretoK() < 0.5 && loo.point(n).elpd() > -2.5)
            .boxed()
            .sorted(Comparator.comparingDouble(n -> loo.point(n).elpd() - plain.point(n).elpd()))
            .limit(2)
            .toList();
    for (int n : hardest) {
      Diagnostics refit = byRefit(model, n);
      double exact = Math.log(refit.mean());
      double error =
          Math.sqrt(
              Math.pow(refit.mcseMean() / refit.mean(), 2) + 1 / loo.point(n).effectiveDraws());
      assertThat(loo.point(n).elpd()).isCloseTo(exact, within(4 * error));
      assertThat(plain.point(n).elpd()).isGreaterThan(exact + 0.3);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 1, 1", "3, 1.5, 1", "20, 30, 1", "-4, 300, 2.5", "40, 1, 0.3"})
  void theQuadratureMatchesAFineSum(double centre, double sd, double weight) {
    // A far outlier leaves the posterior at q, so t is then measured from q's centre.
    boolean outlier = Math.abs(centre) > 10 * sd;
    Likelihood student = Likelihoods.studentT();
    DoubleUnaryOperator rest = t -> -Math.pow((t - (outlier ? 0 : centre)) / sd, 2) / 2;
    DoubleUnaryOperator own = t -> student.logDensity(outlier ? centre : 0.7, t, 0.5);
    double[] sums = new double[3];
    for (double t = -10 * sd - 40; t < 10 * sd + 40; t += 0.1) {
      sums[0] += Math.exp(rest.applyAsDouble(t));
      sums[1] += Math.exp(rest.applyAsDouble(t) + own.applyAsDouble(t));
      sums[2] += Math.exp(rest.applyAsDouble(t) + weight * own.applyAsDouble(t));
    }
    RowIntegral.Logs logs = LineQuadrature.means(rest, own, weight);
    assertThat(logs.density()).isCloseTo(Math.log(sums[1] / sums[0]), within(0.02));
    assertThat(logs.factor()).isCloseTo(Math.log(sums[2] / sums[0]), within(0.02));
  }

  @Test
  void theLogLikelihoodOfARegressionIsThatOfItsDrawsAndThreadsChangeNothing() {
    Rng rng = Rng.stream(2);
    Table y = Table.of(Fixtures.observe(Fixtures.lowRank(20, 4, 1, rng), 0.5, 0, rng));
    Model model = Models.regression(Table.of(rng.normals(20, 3)), y);
    Posterior fit = SAMPLER.draws(50).fit(model);
    Draw draw = DrawFit.of(fit).fullDraws().get(57);
    double mean = MeanSurface.ofFittedRows(model, term -> true).at(draw, 9, 2);
    assertThat(Loo.logLikelihood(fit).apply(9 * 4 + 2)[1][7])
        .isCloseTo(
            model.likelihood().logDensity(y.get(9, 2), mean, draw.variance(y, 9, 2)),
            within(1e-10));
    Loo loo = Loo.of(fit, 1, Progress.none());
    assertThat(loo.minus(Loo.of(fit, 3, Progress.none()))).isEqualTo(new Loo.Difference(0, 0, 0));
    // A lead of 1 in each cell of one row: 4 of 80 cells, or 1 of 20 rows.
    double[] behind = new double[80];
    Arrays.setAll(behind, n -> loo.point(n).elpd() - (n < 4 ? 1 : 0));
    assertThat(loo.minus(behind).rowStandardError()).isCloseTo(4, within(1e-9));
    Loo other = Loo.of(SAMPLER.draws(5).fit(model.responses(Table.of(rng.normals(20, 4)))));
    assertThatThrownBy(() -> loo.minus(other)).hasMessageContaining("different data");
  }
}
