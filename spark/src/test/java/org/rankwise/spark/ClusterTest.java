package org.rankwise.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.core.check.Checks;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.DrawSink;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.study.Study;
import org.rankwise.study.StudyResult;
import org.rankwise.study.StudyRunner;

class ClusterTest {
  private static final AtomicInteger CALLS = new AtomicInteger();

  private final Cluster cluster = Cluster.of(LocalSpark.session());

  static Study<double[]> study() {
    return Study.<double[]>of("The mean of ten uniforms")
        .setting("narrow", random -> random.doubles(10).toArray())
        .setting("wide", random -> random.doubles(10, -5, 5).toArray())
        .method(
            "mean",
            (y, seed) ->
                Map.of("mean", Arrays.stream(y).average().orElseThrow(), "seed", (double) seed))
        .method("fragile", (y, seed) -> Map.of("first", Checks.positive("The first value", y[0])));
  }

  static Model model(long seed) {
    Rng rng = Rng.stream(seed);
    DMatrixRMaj y = rng.normals(30, 12);
    Dense.addOuter(1, rng.normals(30, 2), rng.normals(12, 2), y);
    y.set(0, 0, Double.NaN);
    return Models.variables(Table.of(y));
  }

  static void assertSameFit(Posterior spread, Posterior local) {
    assertThat(spread.samples().iterations()).isEqualTo(local.samples().iterations());
    assertThat(spread.samples().draws(0)).isDeepEqualTo(local.samples().draws(0));
    assertThat(spread.fitted().mean().data).isEqualTo(local.fitted().mean().data);
    assertThat(spread.imputed().summary(0, 0, 0.9)).isEqualTo(local.imputed().summary(0, 0, 0.9));
    assertThat(spread.warnings()).isEqualTo(local.warnings());
  }

  @Test
  void aStudyHasItsLocalTrialsAndFailures() {
    StudyRunner runner = StudyRunner.replicates(7).seed(5);
    StudyResult spread = cluster.run(runner, ClusterTest::study);
    assertThat(spread.trials())
        .isEqualTo(runner.run(study()).trials())
        .anyMatch(trial -> trial.failure().isPresent());
  }

  @Test
  void aCancelledStudyResumesFromItsJournal(@TempDir Path folder) {
    StudyRunner runner = StudyRunner.replicates(2).journal(folder.resolve("journal"));
    List<Long> heard = new ArrayList<>();
    Progress stoppingOnce =
        new Progress() {
          @Override
          public void report(String stage, long done, long total) {
            heard.add(done);
          }

          @Override
          public boolean isCancelled() {
            return heard.size() == 3;
          }
        };
    assertThatThrownBy(() -> cluster.run(runner.progress(stoppingOnce), ClusterTest::study))
        .isInstanceOf(CancellationException.class);
    heard.add(-1L);
    assertThat(cluster.run(runner.progress(stoppingOnce), ClusterTest::study).trials())
        .isEqualTo(StudyRunner.replicates(2).run(study()).trials());
    assertThat(heard).containsExactly(0L, 1L, 2L, -1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L);
  }

  @Test
  void gibbsChainsHaveTheirLocalDrawsThroughSeveralTriesOfTheStoppingRule() {
    Cluster.Maker<Mcmc> sampler = () -> Mcmc.gibbs().chains(2).warmup(20).maxDraws(390).seed(3);
    Posterior spread = cluster.fit(sampler, () -> model(1));
    assertThat(spread.samples().iterations()).isEqualTo(390);
    assertSameFit(spread, sampler.get().fit(model(1)));
  }

  @Test
  void nutsChainsHaveTheirLocalDrawsAndFillTheDriversSink() {
    Cluster.Maker<Mcmc> sampler = () -> Mcmc.nuts().chains(2).warmup(20).draws(6);
    Recorder local = new Recorder();
    assertSameFit(
        cluster.fit(() -> sampler.get().sink(Recorder.SHARED), () -> model(1)),
        sampler.get().sink(local).fit(model(1)));
    assertThat(Recorder.SHARED.draws).hasSize(2).isEqualTo(local.draws);
  }

  @Test
  void makersThatVaryOrCannotTravelAreRefused() {
    assertThatThrownBy(
            () -> cluster.fit(() -> Mcmc.gibbs().chains(1), () -> model(CALLS.incrementAndGet())))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("differs from the driver's");
    Model captured = model(1);
    assertThatThrownBy(() -> cluster.fit(Mcmc::gibbs, () -> captured))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Build that inside the maker");
  }

  private static final class Recorder implements DrawSink {
    static final Recorder SHARED = new Recorder();

    final Map<Integer, String> draws = new ConcurrentHashMap<>();

    @Override
    public void start(List<String> names) {}

    @Override
    public void accept(int chain, double[] values) {
      draws.merge(chain, Arrays.toString(values), String::concat);
    }
  }
}
