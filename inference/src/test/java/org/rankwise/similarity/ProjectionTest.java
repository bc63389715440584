package org.rankwise.similarity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.numerics.definite.Symmetric;
import org.rankwise.similarity.Correction.Method;

class ProjectionTest {
  private static double[] step(double[][] stored, double... raw) {
    double[] online = OnlineCorrection.of(new DMatrixRMaj(stored), Measure.COSINE).add(raw);
    assertThat(direct(new DMatrixRMaj(stored), raw, 1)).containsExactly(online, within(1e-12));
    return online;
  }

  private static double[] direct(DMatrixRMaj stored, double[] raw, double corner) {
    return new Ellipsoid(stored)
        .project(DMatrixRMaj.wrap(raw.length, 1, raw), new double[] {corner})
        .data;
  }

  private static DMatrixRMaj corrected(Correction correction, DMatrixRMaj vectors) {
    return correction.ofVectors(Table.of(vectors)).matrix();
  }

  @Test
  void oneStepHasItsKnownAnswers() {
    double[][] half = {{1, 0.5}, {0.5, 1}};
    assertThat(step(half, 0.9, -0.9)).containsExactly(new double[] {0.5, -0.5}, within(1e-12));
    assertThat(step(half, 0.9, -0.5))
        .containsExactly(new double[] {0.66464472, -0.31473679}, within(1e-8));
    assertThat(step(new double[][] {{1, 1}, {1, 1}}, 0.9, 0.1))
        .containsExactly(new double[] {0.5, 0.5}, within(1e-12));
    double[][] identity = Matrices.identity(5).get2DData();
    assertThat(step(identity, 1, 1, 1, 1, 1))
        .containsExactly(Matrices.filled(5, 1, Math.sqrt(0.2)).data, within(1e-12));
    assertThat(step(identity, 0.1, 0, 0, 0.2, 0))
        .containsExactly(new double[] {0.1, 0, 0, 0.2, 0}, within(1e-12));
  }

  @Test
  void oneStepMeetsItsOptimalityConditions() {
    DMatrixRMaj stored = Vectors.cosines(Vectors.full(30, 50, 1));
    double[] raw = Matrices.scaled(Rng.stream(2).normals(30, 1), 0.3).data;
    DMatrixRMaj v = new DMatrixRMaj(step(stored.get2DData(), raw));
    DMatrixRMaj pull = Dense.times(stored, CommonOps_DDRM.subtract(new DMatrixRMaj(raw), v, null));
    double mu = Matrices.dot(pull, v) / Matrices.dot(v, v);
    assertThat(mu).isPositive();
    Vectors.assertClose(pull, Matrices.scaled(v, mu), 1e-10);
    assertThat(Matrices.dot(v, Dense.solveCholesky(Dense.cholesky(stored), v)))
        .isCloseTo(1, within(1e-10));
  }

  /** Complete, nearly complete and holed items alternate, under spectra that are flat or steep. */
  @ParameterizedTest
  @CsvSource({"0, 25, 0", "40, 25, 0", "40, 90, 0", "40, 45, 2", "5, 90, 1"})
  void theFactorFormEqualsAFreshDecompositionAtEachArrival(int stored, int features, int decay) {
    DMatrixRMaj vectors = Vectors.full(stored + 30, features, 3);
    Arrays.setAll(vectors.data, k -> vectors.data[k] / Math.pow(k % features + 1, decay));
    for (int i = stored + 10; i < vectors.numRows; i++) {
      for (int j = 0; j < i % 3 * (i % 3) * features / 8; j++) {
        vectors.set(i, (i + 2 * j) % features, Double.NaN);
      }
    }
    DMatrixRMaj raw = Vectors.cosines(vectors);
    OnlineCorrection online =
        OnlineCorrection.of(
            stored == 0 ? new DMatrixRMaj(0, 0) : CommonOps_DDRM.extract(raw, 0, stored, 0, stored),
            Measure.COSINE);
    for (int i = stored; i < vectors.numRows; i++) {
      DMatrixRMaj before = online.matrix();
      double[] column = Arrays.copyOf(Matrices.rows(raw, i, i + 1).data, i);
      assertThat(online.add(column)).containsExactly(direct(before, column, 1), within(1e-8));
      assertThat(Dense.eigen(online.matrix()).values()[i]).isGreaterThan(-1e-12);
      for (int k = 0; k < i * i; k++) {
        assertThat(online.get(k / i, k % i) == before.data[k]).isTrue();
      }
    }
  }

  @Test
  void offMcHasItsKnownAnswer() {
    DMatrixRMaj nearest =
        Correction.by(Method.OFFMC)
            .tolerance(1e-11)
            .ofMatrix(Table.of(new double[][] {{1, 1, 0}, {1, 1, 1}, {0, 1, 1}}))
            .matrix();
    assertThat(new double[] {nearest.get(0, 1), nearest.get(1, 2), nearest.get(0, 2)})
        .containsExactly(new double[] {0.76068985, 0.76068985, 0.15729811}, within(1e-8));
  }

  @ParameterizedTest
  @EnumSource(Measure.class)
  void offMcEqualsDykstrasSchemeAndMovesTowardsEveryValidMatrix(Measure measure) {
    DMatrixRMaj full = Vectors.full(25, 12, 4);
    if (measure == Measure.JACCARD) {
      Arrays.setAll(full.data, k -> full.data[k] > 0.7 ? 1 : 0);
    }
    Similarities result =
        Correction.by(Method.OFFMC)
            .measure(measure)
            .tolerance(1e-10)
            .ofVectors(Table.of(Vectors.holed(full, 5)));
    DMatrixRMaj raw = result.raw();
    assertThat(result.converged() && result.isPositiveSemiDefinite()).isTrue();
    assertThat(result.rawEigenvalues()[24]).isLessThan(-0.1);
    Vectors.assertClose(result.matrix(), dykstra(raw, measure), 1e-6);
    DMatrixRMaj truth = corrected(Correction.by(Method.PAIRWISE).measure(measure), full);
    assertThat(
            Vectors.squaredDistance(truth, result.matrix())
                + Vectors.squaredDistance(result.matrix(), raw))
        .isLessThan(Vectors.squaredDistance(truth, raw));
  }

  private static DMatrixRMaj dykstra(DMatrixRMaj raw, Measure measure) {
    DMatrixRMaj y = raw.copy();
    DMatrixRMaj p = raw.createLike();
    DMatrixRMaj r = raw.createLike();
    for (int sweep = 0; sweep < 400; sweep++) {
      DMatrixRMaj x = Symmetric.positivePart(CommonOps_DDRM.add(y, p, null));
      for (int k = 0; k < y.data.length; k++) {
        p.data[k] += y.data[k] - x.data[k];
        double sum = x.data[k] + r.data[k];
        double boxed = Math.max(measure == Measure.JACCARD ? 0 : -1, Math.min(1, sum));
        y.data[k] = measure == Measure.INNER_PRODUCT ? sum : k % (y.numRows + 1) == 0 ? 1 : boxed;
        r.data[k] = sum - y.data[k];
      }
    }
    return y;
  }

  @Test
  void offMcCutShortIsValidAndSaysSo() {
    Similarities result =
        Correction.by(Method.OFFMC)
            .maxIterations(2)
            .ofVectors(Table.of(Vectors.holed(Vectors.full(25, 12, 4), 0)));
    assertThat(result.converged()).isFalse();
    assertThat(result.isPositiveSemiDefinite()).isTrue();
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("tolerance"));
  }

  @ParameterizedTest
  @EnumSource(
      value = Method.class,
      names = {"MODEL"},
      mode = EnumSource.Mode.EXCLUDE)
  void aValidMatrixComesBackUnchanged(Method method) {
    for (int features : new int[] {8, 40}) {
      DMatrixRMaj valid = Vectors.cosines(Vectors.full(20, features, 5));
      Correction plain = Correction.by(method);
      Correction correction = method.name().startsWith("ONMC") ? plain.stored(6) : plain;
      Vectors.assertClose(correction.ofMatrix(Table.of(valid)).matrix(), valid, 1e-8);
    }
  }

  @Test
  void theOnlineMethodsAgreeWhereTheyShould() {
    DMatrixRMaj oneNew = Vectors.holed(Vectors.full(21, 30, 6), 20);
    Vectors.assertClose(
        corrected(Correction.by(Method.ONMC_B), oneNew),
        corrected(Correction.by(Method.ONMC_S), oneNew),
        1e-10);
    DMatrixRMaj seen = Vectors.holed(Vectors.full(32, 30, 6), 20);
    DMatrixRMaj batch = corrected(Correction.by(Method.ONMC_B), seen);
    Vectors.assertClose(corrected(Correction.by(Method.ONMC_L).groups(20, 12), seen), batch, 1e-12);
    // Reversed, the complete items come last and the others arrive in the opposite order.
    int[] reverse = IntStream.range(0, 32).map(i -> 31 - i).toArray();
    Function<Method, DMatrixRMaj> reversed =
        method ->
            Symmetric.reordered(
                corrected(Correction.by(method), Matrices.rows(seen, reverse)), reverse);
    Vectors.assertClose(reversed.apply(Method.ONMC_B), batch, 1e-8);
    assertThat(
            Vectors.squaredDistance(
                reversed.apply(Method.ONMC_S), corrected(Correction.by(Method.ONMC_S), seen)))
        .isGreaterThan(1e-3);
  }

  @Test
  void groupsAreValidBesideEachNewItemAndTheFinalPassMendsTheWhole() {
    Table seen = Table.of(Vectors.holed(Vectors.full(32, 30, 6), 20));
    Correction grouped = Correction.by(Method.ONMC_L).groups(8, 5);
    Similarities result = grouped.ofVectors(seen);
    assertThat(result.isPositiveSemiDefinite()).isFalse();
    assertThat(result.eigenvalues()[31]).isNegative();
    for (int[] part : new int[][] {{16, 17, 18, 19, 31}, {20, 21, 22, 23, 24, 30}, {30, 31}}) {
      assertThat(Symmetric.isSemiDefinite(Symmetric.reordered(result.matrix(), part))).isTrue();
    }
    assertThat(result.matrix().get(0, 19)).isEqualTo(result.raw().get(0, 19));
    assertThat(grouped.finalPass().ofVectors(seen).isPositiveSemiDefinite()).isTrue();
  }

  @Test
  void aBadItemIsRefusedAndChangesNothing() {
    OnlineCorrection online = OnlineCorrection.of(Matrices.identity(2), Measure.INNER_PRODUCT);
    assertThatThrownBy(() -> online.add(new double[1], 1)).hasMessageContaining("2 items");
    assertThatThrownBy(() -> online.add(new double[] {0, Double.NaN}, 1))
        .hasMessageContaining("item 2");
    assertThatThrownBy(() -> online.add(new double[2], -1)).hasMessageContaining("itself");
    assertThat(online.add(new double[] {1, 1}, 0)).containsExactly(0, 0);
    assertThat(online.add(new double[] {3, 4, 0}, 4))
        .containsExactly(new double[] {1.2, 1.6, 0}, within(1e-12));
  }
}
