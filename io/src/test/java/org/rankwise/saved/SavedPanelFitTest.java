package org.rankwise.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.assertj.core.api.recursive.comparison.RecursiveComparisonConfiguration;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.panel.Panel;
import org.rankwise.panel.PanelEstimator;
import org.rankwise.panel.PanelFit;

@SuppressWarnings("NullAway.Init") // JUnit fills the folder.
class SavedPanelFitTest {
  private static final int SIZE = 16;
  private static final RecursiveComparisonConfiguration TO_ROUNDING =
      RecursiveComparisonConfiguration.builder()
          .withEqualsForType((a, b) -> a.equals(b) || Math.abs(a - b) < 1e-10, Double.class)
          .build();

  @TempDir Path folder;

  private static Panel panel(BiPredicate<Integer, Integer> isTreated) {
    Rng rng = Rng.stream(1);
    DMatrixRMaj y = rng.normals(SIZE, SIZE);
    DMatrixRMaj treated = y.createLike();
    for (int cell = 0; cell < SIZE * SIZE; cell++) {
      int unit = cell / SIZE;
      treated.data[cell] = isTreated.test(unit, cell % SIZE) ? 1 : 0;
      y.data[cell] += (5 + unit) * (2 + Math.sin(cell % SIZE)) + 3 * treated.data[cell];
    }
    y.set(1, 12, Double.NaN);
    return Panel.of(Table.of(y), Table.of(treated));
  }

  /** Staggered adoption, a spell that ends, and a last period in which no effect is identified. */
  private static Panel staggered() {
    return panel((i, t) -> t == SIZE - 1 || (i < 3 && t >= 8 + i) || (i == 3 && t >= 5 && t < 8));
  }

  static Stream<Arguments> fits() {
    Panel plain = panel((i, t) -> i < 3 && t >= 8 + i);
    Panel priced = staggered().covariate("price", Table.of(Rng.stream(2).normals(SIZE, SIZE)));
    return Stream.of(
        Arguments.of(PanelEstimator.bayesian().rank(1).chains(2).warmup(20).draws(50), priced),
        Arguments.of(PanelEstimator.did(), priced),
        Arguments.of(PanelEstimator.nuclear().rank(1), staggered()),
        Arguments.of(PanelEstimator.farias().rank(1), plain),
        Arguments.of(PanelEstimator.twoStep().rank(1), plain),
        Arguments.of(PanelEstimator.syntheticControl(), plain),
        Arguments.of(
            PanelEstimator.debiased().rank(1), panel((i, t) -> Rng.stream(3, i, t).nextBoolean())));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("fits")
  void aReopenedFitHasTheSameEffectsAtAnyLevel(PanelEstimator estimator, Panel panel)
      throws IOException {
    PanelFit fit = estimator.threads(1).fit(panel);
    SavedPanelFit.save(fit, folder.resolve("fit.rankwise"));
    SavedPanelFit again = SavedPanelFit.open(folder);

    for (double level : new double[] {0.6, 0.95}) {
      assertThat(
              List.of(
                  again.att(level),
                  again.slopes(level),
                  again.byUnit(level),
                  again.byPeriod(level),
                  again.byEventTime(level),
                  again.paths(level)))
          .usingRecursiveComparison(TO_ROUNDING)
          .isEqualTo(
              List.of(
                  fit.att(level),
                  fit.slopes(level),
                  fit.byUnit(level),
                  fit.byPeriod(level),
                  fit.byEventTime(level),
                  fit.paths(level)));
    }
    assertThat(List.of(again.method(), again.converged(), again.rank(), again.warnings()))
        .isEqualTo(List.of(fit.method(), fit.converged(), fit.rank(), fit.warnings()));
    if (fit.completion().isPresent()) {
      assertThat(SavedFit.open(folder).fit().imputed().mean().data)
          .containsExactly(fit.completion().get().imputed().mean().data, within(1e-4));
    } else {
      assertThatThrownBy(() -> SavedFit.open(folder))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("a panel's effects");
    }
  }

  @Test
  void aTableModelAndATruncatedFileAreRefused() throws IOException {
    Path file = folder.resolve("fit.rankwise");
    PanelFit fit = PanelEstimator.did().fit(staggered());
    SavedFit.of(fit.completion().orElseThrow()).save(file);
    assertThatThrownBy(() -> SavedPanelFit.open(file)).hasMessageContaining("no panel's effects");
    SavedPanelFit.save(fit, file);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 500));
    assertThatThrownBy(() -> SavedPanelFit.open(file)).hasMessageContaining("damaged");
  }
}
