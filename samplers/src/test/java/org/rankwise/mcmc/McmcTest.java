package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.density.GradientCheck;
import org.rankwise.density.LogDensity;
import org.rankwise.diagnostics.Diagnostics;
import org.rankwise.fit.Progress;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.testing.MonteCarlo;
import org.rankwise.testing.Simulated;

class McmcTest {
  private static final Mcmc QUICK = Mcmc.gibbs().chains(2).warmup(100).draws(200);

  /** A standard bivariate normal with correlation 0.99, or with a slip in its gradient. */
  private record Ridge(double slip) implements LogDensity {
    @Override
    public int dimension() {
      return 2;
    }

    @Override
    public double evaluate(double[] at, double[] gradient) {
      double determinant = 1 - 0.99 * 0.99;
      gradient[0] = (0.99 * at[1] - at[0]) / determinant;
      gradient[1] = (0.99 * at[0] - at[1]) / determinant;
      double value = 0.5 * Matrices.dot(at, gradient);
      gradient[1] += slip;
      return value;
    }
  }

  @Test
  void gradientCheckFindsTheWrongCoordinate() {
    double[] at = {0.3, 0.2};
    assertThat(GradientCheck.at(new Ridge(0).positive(0), at).passed()).isTrue();
    assertThat(GradientCheck.at(new Ridge(0.01), at).passed()).isFalse();
    assertThat(GradientCheck.at(new Ridge(Double.NaN), at).coordinate()).isEqualTo(1);
  }

  @Test
  void aSharedNoiseIsNamedAfterNoColumn() {
    Model levels =
        Model.of(
                Table.of(Rng.stream(1).normals(8, 2))
                    .withNames(List.of("1", "2", "3", "4", "5", "6", "7", "8"), List.of("a", "b")))
            .plus(Terms.intercept());
    assertThat(
            QUICK
                .fit(levels.likelihood(Likelihoods.gaussian(Noise.shared())))
                .samples()
                .quantities())
        .contains("sigma")
        .doesNotContain("sigma[a]");
    assertThat(
            QUICK
                .fit(levels.likelihood(Likelihoods.gaussian(Noise.perResponse())))
                .samples()
                .quantities())
        .contains("sigma[a]", "sigma[b]")
        .doesNotContain("sigma");
  }

  @Test
  void denseMetricUndoesCorrelation() {
    Mcmc mala = Mcmc.mala().draws(2000);
    assertThat(mala.metric(Metric.DENSE).sample(new Ridge(0)).minEssBulk())
        .isGreaterThan(10 * mala.sample(new Ridge(0)).minEssBulk());
  }

  @Test
  void lmcIsCloseAtItsDefaultStep() {
    Samples samples = Mcmc.lmc().metric(Metric.DENSE).draws(20_000).sample(new Ridge(0));
    // The unadjusted chain's sd is 1 / sqrt(1 - step^2 / 4), and the tuned step is below 1.
    assertThat(samples.diagnostics(0).sd()).isBetween(0.98, 1.16);
  }

  @Test
  void usersBlocksComposeIntoASampler() {
    GibbsBlock<double[]> first = (at, random) -> at[0] = 0.6 * at[1] + 0.8 * Rng.normal(random);
    GibbsBlock<double[]> second = (at, random) -> at[1] = 0.6 * at[0] + 0.8 * Rng.normal(random);
    Samples samples =
        Mcmc.gibbs()
            .sample(
                random -> new double[] {9, 9},
                first.andThen(second),
                at -> new double[] {at[0] * at[1]});
    assertThat(samples.converged()).isTrue();
    assertThat(MonteCarlo.meanScore(samples.draws(0), 0.6, 0)).isBetween(-4.0, 4.0);
  }

  @Test
  void reportsDivergencesAndTheIterationCap() {
    Samples samples = Mcmc.nuts().stepSize(3).maxDraws(600).sample(new Ridge(0));
    assertThat(samples.iterations()).isEqualTo(600);
    assertThat(samples.converged()).isFalse();
    assertThat(samples.warnings())
        .hasSize(2)
        .anyMatch(warning -> warning.startsWith(samples.divergences() + " transitions diverged"));
    assertThatThrownBy(() -> Mcmc.lmc().stepSize(3).sample(new Ridge(0)))
        .hasMessageContaining("smaller step size");
  }

  @Test
  void seedFixesTheResultWhateverTheThreads() {
    Model model = Simulated.of(60, 14, 12, 1).model();
    double[][] alone = QUICK.threads(1).fit(model).samples().draws(20);
    assertThat(QUICK.threads(2).fit(model).samples().draws(20)).isDeepEqualTo(alone);
    assertThat(QUICK.seed(2).fit(model).samples().draws(20)[0]).isNotEqualTo(alone[0]);
    assertThat(alone[0]).isNotEqualTo(alone[1]);
  }

  @Test
  void refusesAPairThatCannotWorkAndNamesTheEnginesThatCan() {
    Model clipped = Simulated.of(20, 3, 3, 1).model().likelihood(Likelihoods.quasi(0.5, 10));
    assertThatThrownBy(() -> QUICK.fit(clipped))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nuts, mala, lmc");
    assertThat(Mcmc.suitedTo(clipped).chains(1).warmup(20).draws(10).fit(clipped).method())
        .isEqualTo("nuts");
  }

  @Test
  void progressCanCancel() {
    Progress cancelling =
        new Progress() {
          @Override
          public void report(String stage, long done, long total) {}

          @Override
          public boolean isCancelled() {
            return true;
          }
        };
    assertThatThrownBy(() -> QUICK.progress(cancelling).fit(Simulated.of(20, 3, 3, 1).model()))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void gibbsAndNutsAgreeOnTheDefaultModelWithHeavyTails() {
    Model model = Simulated.of(25, 3, 3, 4).model().likelihood(Likelihoods.studentT());
    Samples gibbs = Mcmc.gibbs().chains(2).draws(4000).fit(model).samples();
    Samples nuts = Mcmc.nuts().chains(2).targetAcceptance(0.9).draws(1000).fit(model).samples();
    for (int q = 0; q < gibbs.quantities().size(); q++) {
      Diagnostics reference = gibbs.diagnostics(q);
      assertThat(MonteCarlo.meanScore(nuts.draws(q), reference.mean(), reference.mcseMean()))
          .as(gibbs.quantities().get(q))
          .isBetween(-4.5, 4.5);
    }
  }
}
