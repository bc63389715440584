package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.prior.Sides;
import org.rankwise.testing.Simulated;

class CheckpointTest {
  private static final Simulated DATA = Simulated.of(30, 4, 5, 1);

  @TempDir Path folder;

  /** Collects one chain's streamed draws, and cancels the run after some steps. */
  private static final class Witness implements DrawSink, Progress {
    final List<String> draws = new ArrayList<>();
    private final AtomicInteger stepsLeft;

    Witness(int steps) {
      stepsLeft = new AtomicInteger(steps);
    }

    @Override
    public void start(List<String> names) {}

    @Override
    public void accept(int chain, double[] values) {
      if (chain == 1) {
        draws.add(Arrays.toString(values));
      }
    }

    @Override
    public void report(String stage, long done, long total) {
      stepsLeft.decrementAndGet();
    }

    @Override
    public boolean isCancelled() {
      return stepsLeft.get() < 0;
    }

    Posterior fit(Mcmc sampler, Model model) {
      return sampler.sink(this).progress(this).fit(model);
    }
  }

  static Stream<Arguments> runs() {
    Model cached =
        Model.of(Table.of(DATA.y()))
            .plus(Terms.intercept())
            .plus(Terms.regression("B", Table.of(DATA.x()), Priors.spectralStudent(0.1)));
    Model heavy =
        DATA.model()
            .likelihood(Likelihoods.studentT())
            .plus(Terms.rowEffects())
            .mapTerms(
                term -> term.name().equals("B") ? term.withPrior(Priors.sparseFactors()) : term);
    DMatrixRMaj signs = DATA.y().copy();
    Arrays.setAll(signs.data, k -> Math.max(0, Math.signum(signs.data[k] - 3)));
    Model binary = DATA.model().responses(Table.of(signs));
    Model open =
        binary
            .likelihood(Likelihoods.ordinal(0, 1))
            .plus(
                Terms.groupEffects(
                    "site", IntStream.range(0, signs.numRows).mapToObj(i -> "g" + i % 4).toList()))
            .mapTerms(
                term ->
                    term.name().equals("L")
                        ? term.withPrior(Priors.factors(2, Sides.normal(), Sides.horseshoe()))
                        : term);
    DMatrixRMaj holed = DATA.y().copy();
    Arrays.setAll(holed.data, k -> k % 7 < 4 ? Double.NaN : holed.data[k]);
    return Stream.of(
        Arguments.of(Mcmc.gibbs(), DATA.model()),
        Arguments.of(Mcmc.gibbs(), DATA.model().responses(Table.of(holed))),
        Arguments.of(
            Mcmc.gibbs(),
            Model.of(Table.of(holed))
                .plus(Terms.intercept())
                .plus(Terms.lowRank("L", Priors.ratingFactors()))),
        Arguments.of(Mcmc.gibbs(), binary.likelihood(Likelihoods.bernoulli())),
        Arguments.of(Mcmc.gibbs(), binary.likelihood(Likelihoods.negativeBinomial())),
        Arguments.of(Mcmc.gibbs(), heavy),
        Arguments.of(Mcmc.gibbs(), open),
        Arguments.of(Mcmc.gibbs(), cached),
        Arguments.of(Mcmc.nuts(), cached),
        Arguments.of(Mcmc.mala().metric(Metric.DENSE), cached));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("runs")
  void aRunBrokenInWarmUpAndInSamplingEndsAsAnUnbrokenOne(Mcmc algorithm, Model model) {
    Mcmc sampler = algorithm.chains(2).warmup(60).draws(40);
    Witness unbroken = new Witness(Integer.MAX_VALUE);
    Posterior expected = unbroken.fit(sampler, model);
    Mcmc resuming =
        sampler.checkpoints(Checkpoints.in(folder.resolve("run")).every(Duration.ZERO).resuming());
    for (int leg = 0; leg < 2; leg++) {
      assertThatThrownBy(() -> new Witness(75).fit(resuming, model))
          .isInstanceOf(CancellationException.class);
    }
    // Too few steps for a run that had to start again.
    Witness last = new Witness(75);
    Posterior resumed = last.fit(resuming.threads(1), model);
    assertThat(last.draws).isEqualTo(unbroken.draws).hasSize(40);
    assertThat(resumed.samples().draws(3)).isDeepEqualTo(expected.samples().draws(3));
    assertThat(resumed.imputed().summary(2, 2, 0.9))
        .isEqualTo(expected.imputed().summary(2, 2, 0.9));
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("runs")
  void aKeptRunIsReturnedAgainWithoutAStep(Mcmc algorithm, Model model) {
    Checkpoints kept = Checkpoints.in(folder.resolve("run")).kept();
    Mcmc sampler = algorithm.chains(2).warmup(20).draws(20);
    Witness first = new Witness(Integer.MAX_VALUE);
    Posterior expected = first.fit(sampler.checkpoints(kept), model);
    Witness second = new Witness(0);
    Posterior again = second.fit(sampler.checkpoints(kept.resuming()), model);
    assertThat(second.draws).isEqualTo(first.draws).hasSize(20);
    assertThat(again.imputed().summary(2, 2, 0.9)).isEqualTo(expected.imputed().summary(2, 2, 0.9));
    kept.discard();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void refusesAnotherRunsCheckpointAndADamagedOne() throws IOException {
    Mcmc sampler =
        Mcmc.gibbs().chains(2).checkpoints(Checkpoints.in(folder).every(Duration.ZERO).resuming());
    assertThatThrownBy(() -> new Witness(10).fit(sampler, DATA.model()))
        .isInstanceOf(CancellationException.class);
    assertThatThrownBy(() -> new Witness(10).fit(sampler.seed(2), DATA.model()))
        .hasMessageContaining("other data, settings");
    assertThatThrownBy(() -> new Witness(10).fit(sampler, Simulated.of(30, 4, 5, 2).model()))
        .hasMessageContaining("other data, settings");
    byte[] saved = Files.readAllBytes(folder.resolve("state.bin"));
    Files.write(folder.resolve("state.bin"), Arrays.copyOf(saved, saved.length / 2));
    assertThatThrownBy(() -> new Witness(10).fit(sampler, DATA.model()))
        .hasMessageContaining("is damaged");
  }
}
