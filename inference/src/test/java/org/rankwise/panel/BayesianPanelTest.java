package org.rankwise.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.rankwise.panel.Panels.adopting;
import static org.rankwise.panel.Panels.briefGibbs;
import static org.rankwise.panel.Panels.outcomes;
import static org.rankwise.panel.Panels.plus;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.fit.Summary;
import org.rankwise.mcmc.Checkpoints;
import org.rankwise.mcmc.DrawSink;

class BayesianPanelTest {
  private final DMatrixRMaj y = outcomes(16, 12, 1, 0.5, 1);
  private final DMatrixRMaj treated = adopting(y, 8, 9, 9);
  private final Panel panel = Panels.of(plus(y, 2, treated), treated);

  @Test
  void theDefaultConvergesOnTheEffectAndItsPartsAddUp() {
    PanelFit fit = PanelEstimator.bayesian().fit(panel);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.warnings()).isEmpty();
    assertThat(fit.rank()).isEqualTo(1);
    Summary att = fit.att(0.95);
    assertThat(att.covers(2)).isTrue();
    assertThat(att.sd()).isBetween(0.5 / Math.sqrt(10), 0.4);
    List<PanelFit.Effect> after =
        fit.byEventTime(0.95).stream().filter(effect -> effect.time() >= 0).toList();
    for (List<PanelFit.Effect> parts : List.of(fit.byUnit(0.95), fit.byPeriod(0.95), after)) {
      assertThat(
              parts.stream().mapToDouble(part -> part.cells() * part.effect().estimate()).sum()
                  / 10)
          .isCloseTo(att.estimate(), within(1e-9));
    }
    List<PanelFit.Cell> forecasts =
        fit.paths(0.95).stream().filter(cell -> !cell.treated() && cell.time() > 1).toList();
    assertThat(forecasts.stream().filter(cell -> !cell.untreated().covers(cell.observed())))
        .hasSizeLessThan(5);
  }

  @Test
  void theSeedFixesDrawsAndPlacebosWhateverTheThreads() {
    PanelFit one = briefGibbs().fit(panel);
    PanelFit three = briefGibbs().threads(3).fit(panel);
    assertThat(three.att(0.9))
        .isEqualTo(one.att(0.9))
        .isNotEqualTo(briefGibbs().seed(2).fit(panel).att(0.9));
    assertThat(three.placebos(2, 0.9)).isEqualTo(one.placebos(2, 0.9));
  }

  @Test
  void unitsOfMeasurementAndAddedLevelsChangeNothing() {
    // A short run, since a chain magnifies rounding errors.
    PanelEstimator brief = briefGibbs().rank(2).warmup(5).draws(10);
    Summary plain = brief.fit(Panels.of(y, treated)).att(0.9);
    DMatrixRMaj moved = Matrices.scaled(plus(y, 50, outcomes(16, 12, 0, 0, 9)), 1e-7);
    Summary other = brief.fit(Panels.of(moved, treated)).att(0.9);
    assertThat(other.estimate() * 1e7).isCloseTo(plain.estimate(), within(1e-4));
    assertThat(other.sd() * 1e7).isCloseTo(plain.sd(), within(1e-4));
  }

  @Test
  void theCapGrowsUntilSomeFactorsFade() {
    DMatrixRMaj rich = outcomes(40, 30, 5, 0.5, 2);
    PanelFit fit = briefGibbs().chains(1).fit(Panels.of(rich, adopting(rich, 22, 24)));
    assertThat(fit.rank()).isEqualTo(5);
    assertThat(fit.tuning()).containsEntry("factor_columns", 8.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 2})
  void noiseFreeAndConstantOutcomesGiveTheExactEffect(int rank) {
    DMatrixRMaj exact = rank < 0 ? y.createLike() : outcomes(16, 12, rank, 0, 3);
    for (PanelEstimator estimator : List.of(briefGibbs().warmup(300), PanelEstimator.scad())) {
      assertThat(Panels.att(estimator, Panels.of(plus(exact, 2, treated), treated)))
          .isCloseTo(2, within(0.02));
    }
  }

  @Test
  void anInterruptStopsEachEstimatorOnOneThread() {
    for (PanelEstimator estimator :
        List.of(
            PanelEstimator.bayesian(),
            PanelEstimator.did(),
            PanelEstimator.scad(),
            PanelEstimator.farias(),
            PanelEstimator.syntheticControl())) {
      Thread.currentThread().interrupt();
      try {
        assertThatThrownBy(() -> estimator.threads(1).fit(panel))
            .isInstanceOf(CancellationException.class);
      } finally {
        Thread.interrupted();
      }
    }
  }

  @Test
  void aResumedRunEndsAsAnUnbrokenOne(@TempDir Path folder) {
    DMatrixRMaj holed = y.copy();
    holed.set(5, 3, Double.NaN);
    Panel full = Panels.of(holed, treated).covariate("x", Table.of(Rng.stream(2).normals(16, 12)));
    List<String> streamed = new ArrayList<>();
    DrawSink sink =
        new DrawSink() {
          @Override
          public void start(List<String> names) {
            streamed.clear();
          }

          @Override
          public void accept(int chain, double[] values) {
            streamed.add(chain + Arrays.toString(values));
          }
        };
    PanelEstimator brief = briefGibbs().rank(2).warmup(10).draws(20).sink(sink);
    Progress interrupting =
        (stage, done, total) -> {
          if (stage.equals("sampling") && done > 20) {
            throw new CancellationException();
          }
        };
    assertThatThrownBy(
            () ->
                brief
                    .checkpoints(Checkpoints.in(folder).every(Duration.ZERO))
                    .progress(interrupting)
                    .fit(full))
        .isInstanceOf(CancellationException.class);
    PanelEstimator resuming =
        brief.checkpoints(Checkpoints.in(folder).every(Duration.ofHours(1)).resuming());
    assertThatThrownBy(() -> resuming.seed(2).fit(full)).hasMessageContaining("other data");
    Panel other = Panels.of(holed, treated).covariate("x", Table.of(Rng.stream(3).normals(16, 12)));
    assertThatThrownBy(() -> resuming.fit(other)).hasMessageContaining("other data");
    Set<String> stages = new HashSet<>();
    PanelFit resumed = resuming.progress((stage, done, total) -> stages.add(stage)).fit(full);
    assertThat(stages).containsExactly("sampling");
    List<String> replayed = List.copyOf(streamed);
    assertThat(resumed.att(0.9)).isEqualTo(brief.fit(full).att(0.9));
    assertThat(replayed).hasSize(40).containsExactlyInAnyOrderElementsOf(streamed);
    assertThat(resumed.paths(0.9)).isEqualTo(brief.fit(full).paths(0.9));
    assertThat(folder).doesNotExist();
  }
}
