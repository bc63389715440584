package org.rankwise.core.screening;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.model.Model;
import org.rankwise.model.Models;

class ModelScreenTest {
  private static final Map<String, DoubleUnaryOperator> LAWS =
      Map.of(
          "normal", z -> z,
          "height", z -> Math.rint(1700 + 90 * z) / 10,
          "age", z -> Math.max(18, Math.min(90, Math.rint(50 + 14 * z))),
          "likert", z -> Math.max(1, Math.min(5, Math.rint(3 + z))),
          "signed", z -> Math.max(-1, Math.min(1, Math.rint(z))),
          "change", z -> Math.rint(3 * z),
          "lognormal", z -> Math.exp(z),
          "intensity", z -> Math.rint(Math.exp(15 + z)),
          "share", z -> 1 / (1 + Math.exp(-z)),
          "percent", z -> 100 / (1 + Math.exp(-1.5 * z)));

  /** Correlated columns of one law, with a tenth of the cells missing. */
  private static double[][] cells(String law, int rows, int columns) {
    Random random = new Random(7);
    DoubleUnaryOperator value = Objects.requireNonNull(LAWS.get(law));
    double[][] cells = new double[rows][columns];
    for (double[] row : cells) {
      double factor = random.nextGaussian();
      Arrays.setAll(
          row,
          j ->
              random.nextDouble() < 0.1
                  ? Double.NaN
                  : value.applyAsDouble(0.7 * (factor + random.nextGaussian())));
    }
    return cells;
  }

  private static List<Finding> screen(double[][] cells) {
    return ModelScreen.responses(Models.completion(Table.of(cells)), DataScreen.Nouns.PLAIN, false);
  }

  @Test
  void ordinaryTablesRaiseNothing() {
    for (String law : LAWS.keySet()) {
      assertThat(screen(cells(law, 30, 6))).as(law).isEmpty();
      assertThat(screen(cells(law, 150, 40))).as(law).isEmpty();
    }
  }

  @Test
  void theNegativeHalfOfASignedScaleIsNoCode() {
    double[] changes = {-3, -2, -2, -1, -1, 0, 1, 1, 2, 3, 3, 5};
    assertThat(
            screen(Arrays.stream(changes).mapToObj(v -> new double[] {v}).toArray(double[][]::new)))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "likert, -9",
    "likert, 9",
    "likert, -1",
    "likert, 98",
    "age, 999",
    "age, -1",
    "normal, -999.9",
    "height, 0",
    "intensity, 0",
    "lognormal, -99",
    "share, 9999",
    "percent, -32768"
  })
  void namesACode(String law, String code) {
    double[][] cells = cells(law, 60, 5);
    IntStream.range(0, 15).forEach(i -> cells[4 * i][i % 5] = Double.parseDouble(code));
    assertThat(screen(cells))
        .singleElement()
        .satisfies(finding -> assertThat(finding.codes()).containsExactly(code))
        .satisfies(finding -> assertThat(finding.observation()).contains("15 cells"));
  }

  @Test
  void aCodeThatIsARealValueElsewhereIsTiedToItsColumn() {
    double[][] cells = cells("likert", 60, 3);
    IntStream.range(0, 60).forEach(i -> cells[i][0] = 70 + i);
    IntStream.range(0, 3).forEach(i -> cells[i][2] = 99);
    assertThat(screen(cells).get(0).variables()).containsExactly("3");
  }

  @ParameterizedTest
  @CsvSource({"normal, 40", "normal, -1e7", "height, 1730", "height, 1.73", "lognormal, 54321"})
  void namesAnOutlierUnlessTheNoiseIsHeavyTailed(String law, double value) {
    double[][] cells = cells(law, 50, 4);
    cells[16][2] = value;
    Model model = Models.completion(Table.of(cells));
    assertThat(ModelScreen.warnings(model))
        .singleElement()
        .asString()
        .contains("row '17', column '3'", "Student-t")
        .doesNotContain("--");
    assertThat(ModelScreen.warnings(model.likelihood(Likelihoods.studentT()))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 1500})
  void findsCopiesInOtherUnitsButNotCloseRelatives(int columns) {
    double[][] cells = cells("height", 40, columns);
    Random random = new Random(1);
    for (int i = 0; i < cells.length; i++) {
      cells[i][3] = i % 7 == 0 ? Double.NaN : Math.rint(100 * cells[i][0] / 2.54) / 100;
      cells[i][4] = cells[i][2] + 0.2 * random.nextGaussian();
      cells[i][columns - 1] = i % 5 == 0 ? Double.NaN : 300 - cells[i][1];
    }
    assertThat(screen(cells))
        .singleElement()
        .satisfies(own -> assertThat(own.variables()).containsExactly("4", "" + columns));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void namesRowsOfUnlikeSize(boolean onlyOne) {
    double[][] cells = cells("height", 30, 6);
    for (int i = onlyOne ? 29 : 0; i < 30; i++) {
      double size = Math.pow(1.3, i);
      cells[i] = Arrays.stream(cells[i]).map(value -> size * value).toArray();
    }
    assertThat(screen(cells))
        .singleElement()
        .satisfies(own -> assertThat(own.observation()).contains("unlike size", "'30'"));
  }

  @ParameterizedTest
  @CsvSource({
    "lognormal, -0.1, negative",
    "share, 1.02, from 0 to 1",
    "percent, 104, from 0 to 100",
    "likert, 0.8, from 1 to 5",
    "likert, 5.3, from 1 to 5",
    "normal, -9, ",
    "lognormal, 500, "
  })
  void judgesFillsByTheirColumnsRange(String law, double fill, @Nullable String words) {
    FillRanges fills = new FillRanges(Table.of(cells(law, 80, 3)), false);
    fills.addHoles((i, j) -> fill);
    List<Finding> findings = fills.findings("estimates");
    if (words == null) {
      assertThat(findings).isEmpty();
    } else {
      assertThat(findings).singleElement().asString().contains(words);
    }
  }
}
