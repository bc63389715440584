package org.rankwise.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.mode.Fixtures;

class LooReferenceTest {
  private static final Offset<Double> EXACT = within(1e-8);

  private static Loo loo(String name, int chains) {
    DMatrixRMaj logs = Fixtures.read("psis-loo/" + name + "-loglik.csv");
    return Loo.ofLogLikelihood(
        logs.numCols,
        n -> DMatrixRMaj.wrap(chains, logs.numRows / chains, Matrices.column(logs, n)).get2DData());
  }

  @ParameterizedTest
  @CsvSource({"regular, 1000, 0, 0", "outlier, 1000, 1, 1", "autocorrelated, 4, 2, 0"})
  void matchesTheLooPackage(String name, int chains, int line, int unreliable) {
    Loo loo = loo(name, chains);
    DMatrixRMaj pointwise = Fixtures.read("psis-loo/" + name + "-pointwise.csv");
    for (int n = 0; n < 20; n++) {
      Loo.Point point = loo.point(n);
      assertThat(
              new double[] {
                point.paretoK(),
                point.effectiveDraws(),
                point.elpd(),
                point.fitted() - point.elpd(),
                point.waic()
              })
          .containsExactly(Arrays.copyOfRange(pointwise.get2DData()[n], 3, 8), EXACT);
    }
    assertThat(
            new double[] {
              loo.elpd().estimate(),
              loo.elpd().standardError(),
              loo.effectiveParameters().estimate(),
              IntStream.range(0, 20).mapToDouble(n -> loo.point(n).paretoK()).max().orElseThrow(),
              loo.waic().estimate(),
              loo.waicParameters().estimate()
            })
        .containsExactly(
            Arrays.copyOf(Fixtures.read("psis-loo/expected.csv").get2DData()[line], 6), EXACT);
    assertThat(loo.unreliable()).isEqualTo(unreliable);
    assertThat(loo.warnings()).hasSize(unreliable);
  }

  @Test
  void matchesItsWeights() {
    DMatrixRMaj logs = Matrices.scaled(Fixtures.read("psis-loo/outlier-loglik.csv"), -1);
    DMatrixRMaj weights = Fixtures.read("psis-loo/outlier-log-weights.csv");
    for (int k = 0; k < 2; k++) {
      assertThat(ParetoSmoothing.of(Matrices.column(logs, 19 * k), 1).logWeights())
          .containsExactly(Matrices.column(weights, k), EXACT);
    }
  }

  @Test
  void aDifferenceHasThePairedStandardError() {
    Loo first = Loo.ofLogLikelihood(3, n -> Matrices.filled(2, 50, -n).get2DData());
    Loo.Difference gap = first.minus(new double[] {-1, -3, -8});
    assertThat(gap.estimate()).isCloseTo(1 + 2 + 6, EXACT);
    assertThat(gap.standardError()).isCloseTo(Math.sqrt(3 * 7), EXACT);
    assertThat(first.unreliable()).isZero();
    assertThatThrownBy(() -> first.minus(new double[2])).isInstanceOf(BadInputException.class);
  }

  @Test
  void tooFewDrawsAndWildRatiosAreMarkedAndStayFinite() {
    Rng rng = Rng.stream(1);
    assertThat(Loo.ofLogLikelihood(2, n -> rng.normals(1, 10).get2DData()).warnings().get(0))
        .contains("2 of the 2", "only 10 draws");
    for (double sd : new double[] {10, 200, 1e6}) {
      Loo wild = Loo.ofLogLikelihood(5, n -> Matrices.scaled(rng.normals(4, 200), sd).get2DData());
      assertThat(wild.unreliable()).isEqualTo(5);
      assertThat(wild.elpd().estimate()).isFinite();
    }
    assertThatThrownBy(() -> Loo.ofLogLikelihood(1, n -> new double[][] {{0, Double.NaN}}))
        .hasMessageContaining("Observation 1");
  }
}
