package org.rankwise.similarity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.numerics.definite.NearestDefinite;
import org.rankwise.numerics.definite.Symmetric;
import org.rankwise.similarity.Correction.Method;

class FactorisationTest {
  private static final DMatrixRMaj FULL = Vectors.full(60, 40, 1);
  private static final DMatrixRMaj RAW = Vectors.cosines(Vectors.holed(FULL, 30));
  private static final DMatrixRMaj ONES = Matrices.filled(60, 60, 1);

  private static Similarities closed(Method method, int rank, double lambda) {
    return Correction.by(method).rank(rank).lambda(lambda).ofMatrix(Table.of(RAW));
  }

  private static Accuracy steps(int count) {
    return new Accuracy(1e-12, count, Progress.none());
  }

  @ParameterizedTest
  @CsvSource({"SMCNN, NUCLEAR", "SMCNMF, NUCLEAR_MINUS_FROBENIUS", "SMC_F, SQUARED_FROBENIUS"})
  void descentFromARandomStartReachesTheClosedForm(Method method, FactorPenalty penalty) {
    for (double[] setting : new double[][] {{8, 0.5}, {20, 1.5}}) {
      int rank = (int) setting[0];
      FactorDescent.Result result =
          new FactorDescent(RAW, ONES, penalty, setting[1])
              .from(Matrices.scaled(Rng.stream(2).normals(60, rank), 0.1), steps(5000));
      assertThat(result.converged()).isTrue();
      Vectors.assertClose(
          Symmetric.square(result.factor()), closed(method, rank, setting[1]).matrix(), 1e-8);
    }
  }

  @ParameterizedTest
  @EnumSource(FactorPenalty.class)
  void theObjectiveHasItsGradientIgnoresRotationsAndNeverRises(FactorPenalty penalty) {
    Rng rng = Rng.stream(3);
    DMatrixRMaj weights = CommonOps_DDRM.elementMult(RAW, RAW, null);
    FactorDescent descent = new FactorDescent(RAW, weights, penalty, 0.7);
    DMatrixRMaj v = rng.normals(60, 4);
    DMatrixRMaj direction = rng.normals(60, 4);
    DoubleUnaryOperator along =
        t -> descent.at(CommonOps_DDRM.add(v, t, direction, null)).objective();
    assertThat((along.applyAsDouble(1e-5) - along.applyAsDouble(-1e-5)) / 2e-5)
        .isCloseTo(Matrices.dot(descent.at(v).gradient(), direction), withinPercentage(1e-4));
    assertThat(descent.at(Dense.times(v, Dense.svd(rng.normals(4, 4)).left())).objective())
        .isCloseTo(descent.at(v).objective(), withinPercentage(1e-10));
    assertThat(descent.at(v.createLike()).gradient().data).containsOnly(0);
    assertThat(
            IntStream.range(0, 15)
                .mapToDouble(
                    count -> -descent.at(descent.from(v, steps(count)).factor()).objective())
                .toArray())
        .isSorted();
  }

  @Test
  void theRankCountsTheEigenvaluesAboveHalfThePenalty() {
    double[] values = Dense.eigen(RAW).values();
    int above = (int) Arrays.stream(values).filter(value -> value > 0.75).count();
    for (Method method : List.of(Method.SMCNN, Method.SMCNMF)) {
      assertThat(closed(method, 60, 1.5).tuning()).containsEntry("rank", (double) above);
      assertThat(closed(method, 2, 1.5).tuning()).containsEntry("rank", 2.0);
    }
    assertThat(closed(Method.SMCNN, 60, 2 * values[0]).matrix().data).containsOnly(0);
  }

  @Test
  void smcNnMeetsTheConvexOptimalityConditions() {
    DMatrixRMaj s = closed(Method.SMCNN, 60, 1.5).matrix();
    DMatrixRMaj z = CommonOps_DDRM.add(2, s, -2, RAW, null);
    Matrices.addToDiagonal(z, 1.5);
    assertThat(Dense.eigen(z).values()[59]).isGreaterThan(-1e-10);
    Vectors.assertClose(Dense.times(z, s), s.createLike(), 1e-10);
  }

  @Test
  void noPenaltyAndTheDefaultOneBothMoveTowardsTheTruth() {
    DMatrixRMaj truth = Vectors.cosines(FULL);
    DMatrixRMaj clipped = closed(Method.SMCNN, 60, 0).matrix();
    Vectors.assertClose(clipped, NearestDefinite.clipped(RAW, 0).matrix(), 1e-10);
    DMatrixRMaj usual = Correction.by(Method.SMCNN).ofMatrix(Table.of(RAW)).matrix();
    assertThat(CommonOps_DDRM.trace(usual)).isCloseTo(60, within(1e-10));
    assertThat(Vectors.squaredDistance(usual, truth))
        .isLessThan(Vectors.squaredDistance(clipped, truth));
    assertThat(Vectors.squaredDistance(clipped, truth))
        .isLessThan(Vectors.squaredDistance(RAW, truth));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 1000})
  void smcNmFLeavesRankOneAlone(double lambda) {
    DMatrixRMaj one = Symmetric.square(Rng.stream(4).normals(7, 1));
    Vectors.assertClose(
        Correction.by(Method.SMCNMF).lambda(lambda).ofMatrix(Table.of(one)).matrix(), one, 1e-10);
  }

  @Test
  void holesInALowRankMatrixAreRecoveredAndAZeroWeightIsAHole() {
    DMatrixRMaj truth = Vectors.cosines(Vectors.full(40, 3, 5));
    DMatrixRMaj holed = truth.copy();
    Rng rng = Rng.stream(6);
    for (int k = 0; k < 250; k++) {
      int i = 1 + rng.nextInt(39);
      int j = rng.nextInt(i);
      holed.set(i, j, Double.NaN);
      holed.set(j, i, Double.NaN);
    }
    Similarities result = Correction.auto().ofMatrix(Table.of(holed));
    assertThat(result.method()).isEqualTo(Method.SMCNN);
    assertThat(result.converged()).isTrue();
    Vectors.assertClose(result.matrix(), truth, 0.01);
    DMatrixRMaj spoilt = holed.copy();
    Arrays.setAll(spoilt.data, k -> Double.isNaN(holed.data[k]) ? 0.9 : holed.data[k]);
    Table weights = Table.of(Matrices.scaled(Measure.mask(holed), 7));
    Vectors.assertClose(
        Correction.by(Method.SMCNN).weights(weights).ofMatrix(Table.of(spoilt)).matrix(),
        result.matrix(),
        1e-10);
  }
}
