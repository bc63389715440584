package org.rankwise.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.testing.Csv;

class DiagnosticsTest {
  static Stream<Arguments> cases() {
    List<String[]> lines = Csv.resource("diagnostics/expected.csv");
    return IntStream.range(0, lines.size())
        .mapToObj(k -> Arguments.of(lines.get(k)[0], Csv.numbers(lines)[k]));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void matchesThePosteriorPackage(String name, double[] expected) {
    DMatrixRMaj byIteration =
        new DMatrixRMaj(Csv.numbers(Csv.resource("diagnostics/" + name + ".csv")));
    Diagnostics found = Diagnostics.of(Matrices.transpose(byIteration).get2DData());
    double[] actual = {
      found.mean(),
      found.sd(),
      found.rhat(),
      found.rhatBasic(),
      found.essBulk(),
      found.essTail(),
      found.essMean(),
      found.mcseMean()
    };
    for (int k = 0; k < actual.length; k++) {
      assertThat(actual[k]).as("column " + k).isCloseTo(expected[k], within(1e-8));
    }
  }

  @Test
  void saysWhyDiagnosticsAreUndefined() {
    double[] ones = {1, 1, 1, 1, 1, 1};
    assertThat(Diagnostics.of(new double[][] {ones, ones}).status())
        .isEqualTo(Diagnostics.Status.FIXED);
    assertThat(Diagnostics.of(new double[][] {ones, new double[6]}).status())
        .isEqualTo(Diagnostics.Status.STUCK);
    assertThat(Diagnostics.of(new double[][] {{1, 2, 3}}).status())
        .isEqualTo(Diagnostics.Status.TOO_FEW_DRAWS);
    assertThat(Diagnostics.of(new double[][] {{1, 2, 3, 4, 5, Double.NaN}}).status())
        .isEqualTo(Diagnostics.Status.NOT_FINITE);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void bulkSizeIgnoresMonotoneMapsEvenAtTheLastBits(long seed) {
    double[][] draws = Rng.stream(seed).normals(3, 101).get2DData();
    double[][] squeezed =
        Stream.of(draws)
            .map(chain -> Arrays.stream(chain).map(x -> 1 + 1e-10 * x).toArray())
            .toArray(double[][]::new);
    assertThat(Diagnostics.of(squeezed).essBulk())
        .isCloseTo(Diagnostics.of(draws).essBulk(), within(0.05));
  }
}
