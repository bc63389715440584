package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.density.LogDensity;
import org.rankwise.fit.Progress;
import org.rankwise.model.Model;
import org.rankwise.testing.Simulated;

/** What every target gets from the one run layer. */
class RunLayerTest {
  private static final Mcmc NUTS = Mcmc.nuts().threads(1).chains(2).warmup(30).draws(20);

  /** Independent normals whose sds are 1 and {@code sd}. */
  private record Normals(double sd, AtomicInteger calls) implements LogDensity {
    Normals(double sd) {
      this(sd, new AtomicInteger());
    }

    @Override
    public int dimension() {
      return 2;
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
      calls.incrementAndGet();
      gradient[0] = -x[0];
      gradient[1] = -x[1] / (sd * sd);
      return (gradient[0] * x[0] + gradient[1] * x[1]) / 2;
    }
  }

  /** Keeps the names, and the draws of chain 1. */
  private record Recorder(List<String> names, List<double[]> draws) implements DrawSink {
    Recorder() {
      this(new ArrayList<>(), new ArrayList<>());
    }

    @Override
    public void start(List<String> given) {
      names.addAll(given);
    }

    @Override
    public void accept(int chain, double[] values) {
      if (chain == 1) {
        draws.add(values);
      }
    }

    double[] column(String name) {
      return draws.stream().mapToDouble(draw -> draw[names.indexOf(name)]).toArray();
    }
  }

  @Test
  void aDensityResumesWithItsStreamedDrawsAndAnotherIsRefused(@TempDir Path folder) {
    Mcmc saving = NUTS.checkpoints(Checkpoints.in(folder).every(Duration.ZERO).resuming());
    Progress breaking =
        (stage, done, total) -> {
          if (stage.equals("sampling") && done > 20) {
            throw new CancellationException();
          }
        };
    assertThatThrownBy(() -> saving.sink(new Recorder()).progress(breaking).sample(new Normals(2)))
        .isInstanceOf(CancellationException.class);
    assertThatThrownBy(() -> saving.sink(new Recorder()).sample(new Normals(3)))
        .hasMessageContaining("other data");

    Recorder sink = new Recorder();
    Set<String> stages = new HashSet<>();
    Samples resumed =
        saving
            .sink(sink)
            .progress((stage, done, total) -> stages.add(stage))
            .sample(new Normals(2));
    double[][] unbroken = NUTS.sample(new Normals(2)).draws(1);
    assertThat(stages).containsExactly("sampling");
    assertThat(resumed.draws(1)).isDeepEqualTo(unbroken);
    assertThat(sink.column("x.2")).containsExactly(unbroken[1]);
    assertThat(sink.column("lp__")[3])
        .isCloseTo(
            -Math.pow(sink.column("x.1")[3], 2) / 2 - Math.pow(unbroken[1][3], 2) / 8,
            within(1e-12));
  }

  @Test
  void blocksFillASinkAndRefuseCheckpoints(@TempDir Path folder) {
    Function<Mcmc, Samples> counting =
        sampler ->
            sampler
                .chains(2)
                .warmup(2)
                .draws(3)
                .sample(random -> new double[1], (state, random) -> state[0]++, state -> state);
    Recorder sink = new Recorder();
    assertThat(counting.apply(Mcmc.gibbs().sink(sink)).iterations()).isEqualTo(3);
    assertThat(sink.names()).containsExactly("lp__", "x.1");
    assertThat(sink.column("x.1")).containsExactly(3, 4, 5);
    assertThatThrownBy(() -> counting.apply(Mcmc.gibbs().checkpoints(Checkpoints.in(folder))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("without checkpoints");
  }

  @Test
  void nutsStopsWithinATrajectory() {
    Normals density = new Normals(1);
    Progress cancelling =
        new Progress() {
          @Override
          public void report(String stage, long done, long total) {}

          @Override
          public boolean isCancelled() {
            return density.calls().get() >= 300;
          }
        };
    // So small a step makes the first trajectory 1023 gradients long.
    assertThatThrownBy(() -> NUTS.chains(1).stepSize(1e-5).progress(cancelling).sample(density))
        .isInstanceOf(CancellationException.class);
    assertThat(density.calls()).hasValue(300);
  }

  @Test
  void hostedChainsHaveTheLocalDrawsOfAModelWithADuplicatedResponse() {
    Simulated data = Simulated.of(30, 4, 5, 1);
    DMatrixRMaj y = data.y().copy();
    IntStream.range(0, y.numRows).forEach(i -> y.set(i, 1, y.get(i, 0)));
    Model model = data.model().responses(Table.of(y));
    for (Mcmc algorithm : List.of(Mcmc.gibbs(), Mcmc.mala())) {
      Recorder local = new Recorder();
      Recorder hosted = new Recorder();
      Mcmc sampler = algorithm.chains(2).warmup(20).draws(10).sink(hosted);
      Posterior expected = sampler.sink(local).fit(model);
      Posterior found =
          HostedChains.fit(
              sampler,
              model,
              requests ->
                  requests.stream()
                      .map(request -> HostedChains.answer(sampler, model, request, 1))
                      .toList());
      assertThat(hosted.draws()).hasSize(10).containsExactlyElementsOf(local.draws());
      assertThat(hosted.column("sigma.2")).containsExactly(hosted.column("sigma.1"));
      assertThat(found.warnings()).isEqualTo(expected.warnings());
      assertThat(found.imputed().summary(2, 1, 0.9))
          .isEqualTo(expected.imputed().summary(2, 1, 0.9));
    }
  }

  @Test
  void drawsFromElsewhereAreJudgedAndRaggedOnesRefused() {
    Rng rng = Rng.stream(1);
    DoubleFunction<List<double[]>> about =
        mean -> Stream.generate(() -> new double[] {mean + rng.normal()}).limit(1000).toList();
    List<String> names = List.of("mu");
    assertThat(Samples.of(names, List.of(about.apply(0), about.apply(0)), 0, 1000).converged())
        .isTrue();
    assertThat(Samples.of(names, List.of(about.apply(0), about.apply(3)), 0, 1000).warnings())
        .singleElement()
        .asString()
        .contains("for mu");
    assertThatThrownBy(() -> Samples.of(names, List.of(about.apply(0), List.of()), 0, 1000))
        .isInstanceOf(BadInputException.class);
  }
}
