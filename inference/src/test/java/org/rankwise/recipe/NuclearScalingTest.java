package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SpecializedOps_DDRM;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Model;
import org.rankwise.model.Models;

class NuclearScalingTest {
  private static final DMatrixRMaj X = Rng.stream(1).normals(50, 10);

  /** Twelve responses, of which the first {@code active} share a signal of rank 1. */
  private static DMatrixRMaj signal(int active) {
    DMatrixRMaj loadings = new DMatrixRMaj(12, 1);
    Arrays.setAll(loadings.data, j -> j < active ? 1.5 : 0);
    return Dense.outer(Dense.times(X, Rng.stream(2).normals(10, 1)), loadings);
  }

  private static Model model(DMatrixRMaj signal, double[] units) {
    DMatrixRMaj y = CommonOps_DDRM.add(signal, Rng.stream(3).normals(50, 12), null);
    return Models.regression(Table.of(X), Table.of(Matrices.scaleColumns(y, units)));
  }

  @Test
  void responsesOfPureNoiseAreNotInflated() {
    DMatrixRMaj signal = signal(4);
    Model model = model(signal, Matrices.filled(12, 1, 1).data);
    Estimate tuned = RobustAndRank.nuclear().fit(model);
    assertThat(tuned.tuning()).containsEntry("standardised_responses", 0.0);
    assertThat(tuned.model().toString()).contains("unscaled responses");
    // No lambda on standardised responses comes as close to the truth.
    for (double lambda : new double[] {1, 2, 4, 8, 16}) {
      Estimate fixed = RobustAndRank.nuclear().lambda(lambda).fit(model);
      assertThat(fixed.tuning()).doesNotContainKey("standardised_responses");
      assertThat(SpecializedOps_DDRM.diffNormF(tuned.fitted().mean(), signal))
          .isLessThan(SpecializedOps_DDRM.diffNormF(fixed.fitted().mean(), signal));
    }
  }

  @Test
  void theReportedLambdaCanBeGivenBackWhateverTheUnits() {
    Model model = model(signal(4), Matrices.filled(12, 1, 1000).data);
    Estimate tuned = RobustAndRank.nuclear().fit(model);
    double lambda = tuned.tuning().getOrDefault("lambda", 0.0);
    assertThat(tuned.tuning().get("unscaled_lambda")).isGreaterThan(100 * lambda);
    Estimate fixed = RobustAndRank.nuclear().lambda(lambda).fit(model);
    DMatrixRMaj mean = tuned.fitted().mean();
    assertThat(SpecializedOps_DDRM.diffNormF(fixed.fitted().mean(), mean))
        .isLessThan(0.3 * Math.sqrt(Matrices.dot(mean, mean)));
  }

  @Test
  void responsesInUnlikeUnitsStayStandardised() {
    Model model =
        model(signal(12), IntStream.range(0, 12).mapToDouble(j -> Math.pow(10, j % 4)).toArray());
    Estimate tuned = RobustAndRank.nuclear().fit(model);
    assertThat(tuned.tuning()).containsEntry("standardised_responses", 1.0);
    Estimate fixed =
        RobustAndRank.nuclear().lambda(tuned.tuning().getOrDefault("lambda", 0.0)).fit(model);
    assertThat(fixed.fitted().mean().data).isEqualTo(tuned.fitted().mean().data);
  }
}
