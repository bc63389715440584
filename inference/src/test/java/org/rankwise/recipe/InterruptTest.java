package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.study.Study;
import org.rankwise.study.StudyRunner;
import org.rankwise.variational.VariationalBayes;

class InterruptTest {
  private static final Table X = Table.of(Rng.stream(3).normals(30, 4));
  private static final Table Y = Table.of(Rng.stream(4).normals(30, 5));

  private static void assertStops(Consumer<Progress> job) {
    Thread caller = Thread.currentThread();
    try {
      assertThatThrownBy(() -> job.accept((stage, done, total) -> caller.interrupt()))
          .isInstanceOf(CancellationException.class);
      assertThat(caller.isInterrupted()).isTrue();
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  @Timeout(60)
  void everyEngineStopsOnOneThreadOrSeveral() {
    Model table = Models.completion(Y);
    for (int threads : new int[] {1, 3}) {
      for (Mcmc sampler : List.of(Mcmc.gibbs(), Mcmc.nuts(), Mcmc.mala(), Mcmc.lmc())) {
        assertStops(
            progress -> sampler.threads(threads).draws(100_000_000).progress(progress).fit(table));
      }
      for (Recipe recipe :
          List.of(
              Recipe.softImpute(),
              Recipe.hardImpute(),
              Recipe.evb(),
              Recipe.penalisedLikelihood(),
              Recipe.debiased())) {
        assertStops(
            progress ->
                recipe
                    .threads(threads)
                    .solver(PosteriorMode.solver().progress(progress))
                    .fit(table));
      }
      assertStops(
          progress ->
              SparseRegression.srrr()
                  .threads(threads)
                  .solver(PosteriorMode.solver().progress(progress))
                  .fit(Models.regression(X, Y)));
    }
    Study<Double> study =
        Study.<Double>of("Uniform numbers")
            .setting("unit", random -> random.nextDouble())
            .method("same", (u, seed) -> Map.of("value", u));
    assertStops(progress -> StudyRunner.replicates(50).threads(1).progress(progress).run(study));
    assertStops(progress -> VariationalBayes.meanField().progress(progress).fit(table));
  }

  @Test
  @Timeout(60)
  void workersStopBeforeTheCallerReturns() {
    AtomicInteger running = new AtomicInteger();
    assertStops(
        progress ->
            Parallel.forEach(
                2,
                2,
                outer ->
                    Parallel.forEach(
                        2,
                        2,
                        inner -> {
                          if (running.incrementAndGet() == 4) {
                            progress.report("all busy", 0, 0);
                          }
                          try {
                            while (true) {
                              Parallel.stopIfInterrupted();
                            }
                          } finally {
                            running.decrementAndGet();
                          }
                        })));
    assertThat(running).hasValue(0);
  }
}
