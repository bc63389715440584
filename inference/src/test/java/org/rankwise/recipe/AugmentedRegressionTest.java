package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rankwise.mode.Fixtures.assertNuclearOptimum;
import static org.rankwise.mode.Fixtures.gap;
import static org.rankwise.mode.Fixtures.lowRank;
import static org.rankwise.mode.Fixtures.observe;
import static org.rankwise.mode.Fixtures.residual;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.linked.MedianNoise;

class AugmentedRegressionTest {
  private static final Recipe TIGHT =
      Recipe.augmentedRrr().solver(PosteriorMode.solver().tolerance(1e-10));
  private static final Likelihood UNIT_NOISE = Likelihoods.gaussian(Noise.known(1));

  private final Rng rng = Rng.stream(4);
  private final DMatrixRMaj x = rng.normals(70, 4);
  private final DMatrixRMaj y =
      CommonOps_DDRM.add(
          Dense.times(x, lowRank(4, 30, 2, rng)),
          observe(lowRank(70, 30, 2, rng), 1, 0, rng),
          null);

  private static Table cohorts(DMatrixRMaj matrix) {
    return Table.of(matrix)
        .withSets(Partition.of(List.of("a", "b"), 40, 30), Partition.of(List.of("all"), 30));
  }

  private static DMatrixRMaj centred(DMatrixRMaj matrix) {
    DMatrixRMaj centred = matrix.copy();
    DMatrixRMaj ones = Matrices.filled(matrix.numRows, 1, 1);
    Dense.addTimes(-1.0 / matrix.numRows, ones, Dense.inner(ones, matrix), centred);
    return centred;
  }

  @Test
  void oneRegressionAloneThresholdsTheProjectedResponses() {
    Svd projected = Dense.svd(Dense.inner(Dense.svd(x).left(), y));
    double[] values =
        Arrays.stream(projected.values()).map(d -> Math.max(0, d - Math.sqrt(30) - 2)).toArray();
    DMatrixRMaj expected =
        Dense.times(
            Dense.svd(x).left(),
            Dense.outer(Matrices.scaleColumns(projected.left(), values), projected.right()));
    Model model =
        Model.of(Table.of(y))
            .likelihood(UNIT_NOISE)
            .plus(Terms.regression("B", Table.of(x), Priors.factors()));
    assertThat(gap(TIGHT.fit(model).fitted().mean(), expected)).isLessThan(1e-8);
  }

  @Test
  void everyModuleMeetsItsOptimalityCondition() {
    Estimate fit = TIGHT.fit(Cohorts.model(Table.of(x), cohorts(y)).likelihood(UNIT_NOISE));
    assertThat(fit.converged()).isTrue();
    Map.of("", new int[] {0, 70}, ":a", new int[] {0, 40}, ":b", new int[] {40, 70})
        .forEach(
            (suffix, span) -> {
              UnaryOperator<DMatrixRMaj> own = matrix -> Matrices.rows(matrix, span[0], span[1]);
              DMatrixRMaj residual = own.apply(residual(fit));
              DMatrixRMaj basis = Dense.svd(centred(own.apply(x))).left();
              assertNuclearOptimum(
                  Dense.inner(basis, residual),
                  Dense.inner(basis, own.apply(fit.contribution("B" + suffix).mean())),
                  Math.sqrt(30) + 2);
              assertNuclearOptimum(
                  residual,
                  own.apply(fit.term("L" + suffix).mean()),
                  Math.sqrt(30) + Math.sqrt(span[1] - span[0]));
              assertThat(gap(residual, centred(residual))).isLessThan(1e-7);
            });
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e6})
  void mixingPredictorsAndRescalingResponsesChangeNothing(double scale) {
    DMatrixRMaj mixed = Dense.times(x, rng.normals(4, 5));
    CommonOps_DDRM.add(mixed, 7);
    Estimate plain = TIGHT.fit(Cohorts.model(Table.of(x), cohorts(y)));
    Estimate changed =
        TIGHT.fit(Cohorts.model(Table.of(mixed), cohorts(Matrices.scaled(y, scale))));
    assertThat(gap(Matrices.scaled(changed.fitted().mean(), 1 / scale), plain.fitted().mean()))
        .isLessThan(1e-6);
    assertThat(plain.noise().mean().get(0)).isCloseTo(1, within(0.15));
  }

  @Test
  void missingSampleIsPredictedFromItsCovariatesAlone() {
    CommonOps_DDRM.insert(Matrices.filled(1, 30, Double.NaN), y, 5, 0);
    Table predictors = Table.of(x);
    Estimate fit = TIGHT.fit(Cohorts.model(predictors, Table.of(observe(y, 0, 0.1, rng))));
    assertThat(fit.converged()).isTrue();
    assertThat(
            gap(
                Matrices.rows(fit.imputed().mean(), 5, 6),
                Matrices.rows(fit.predict(predictors).mean(), 5, 6)))
        .isLessThan(1e-10);
  }

  @Test
  void degenerateDesignsAreReported() {
    assertThat(
            Recipe.augmentedRrr()
                .fit(Cohorts.model(Table.of(rng.normals(70, 32)), cohorts(y)))
                .warnings())
        .singleElement()
        .asString()
        .contains("'B:b' span");
    assertThat(
            Recipe.augmentedRrr()
                .fit(Cohorts.model(Table.of(Matrices.filled(70, 2, 3)), cohorts(y)))
                .term("B")
                .mean()
                .data)
        .containsOnly(0);
  }

  @Test
  void marchenkoPasturMedianHasItsKnownValues() {
    assertThat(MedianNoise.lawMedian(1)).isCloseTo(0.6528, within(1e-4));
    // To first order in the ratio b the median is 1 - b / 3.
    assertThat(MedianNoise.lawMedian(0.003)).isCloseTo(0.999, within(1e-5));
  }
}
