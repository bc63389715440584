package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Listing;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.numerics.glm.Logistic;

class TwoStepTest {
  private static final int ROWS = 40;
  private static final int COLUMNS = 15;
  private static final double CELLS = ROWS * COLUMNS;
  private static final PosteriorMode TIGHT = PosteriorMode.solver().tolerance(1e-10);

  private final DMatrixRMaj x = design(ROWS, 3);
  private final DMatrixRMaj z = design(COLUMNS, 2);
  private final TwoStep both =
      TwoStep.completion()
          .rowCovariates(Table.of(Matrices.columns(x, 1, 3)))
          .columnCovariates(Table.of(Matrices.columns(z, 1, 2)));

  /** Returns a constant and standardised covariates, so that H is in the penalty's units. */
  private static DMatrixRMaj design(int count, int covariates) {
    DMatrixRMaj design = Matrices.filled(count, covariates + 1, 1);
    for (int k = 1; k <= covariates; k++) {
      Matrices.setColumn(
          design, k, StatUtils.normalize(Rng.stream(count, k).normals(count, 1).data));
      Matrices.scaleColumn(design, k, Math.sqrt(count / (count - 1.0)));
    }
    return design;
  }

  private DMatrixRMaj signal(long seed) {
    DMatrixRMaj h = new DMatrixRMaj(4, 3, true, 5, 1, 0, 0, 0, 0, -1, 0, 0.8, 0, 0, 0);
    DMatrixRMaj signal = Dense.outer(Dense.times(x, h), z);
    Dense.addOuter(
        0.7, Rng.stream(seed, 0).normals(ROWS, 1), Rng.stream(seed, 1).normals(COLUMNS, 1), signal);
    return signal;
  }

  private DMatrixRMaj data(long seed, boolean holes) {
    Rng rng = Rng.stream(seed, 2);
    DMatrixRMaj y = signal(seed);
    for (int cell = 0; cell < y.data.length; cell++) {
      double chance =
          Logistic.probability(
              0.8 + 0.6 * x.get(cell / COLUMNS, 1) - 0.4 * z.get(cell % COLUMNS, 2));
      y.data[cell] =
          !holes || rng.nextDouble() < chance ? y.data[cell] + 0.5 * rng.normal() : Double.NaN;
    }
    return y;
  }

  private DMatrixRMaj inverseProbabilities(DMatrixRMaj y) {
    DMatrixRMaj design =
        Matrices.beside(
            y.data.length,
            List.of(
                Matrices.rows(
                    x, IntStream.range(0, y.data.length).map(cell -> cell / COLUMNS).toArray()),
                Matrices.rows(
                    Matrices.columns(z, 1, 2),
                    IntStream.range(0, y.data.length).map(cell -> cell % COLUMNS).toArray())));
    double[] seen = Arrays.stream(y.data).map(value -> Double.isNaN(value) ? 0 : 1).toArray();
    double[] logits = Matrices.timesVector(design, Logistic.fit(design, seen).coefficients());
    return DMatrixRMaj.wrap(
        ROWS, COLUMNS, Arrays.stream(logits).map(logit -> 1 + Math.exp(-logit)).toArray());
  }

  private static double[] coefficients(Estimate fit) {
    return fit.tables().get("covariates").lines().stream()
        .mapToDouble(line -> line.numbers().get(0))
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({"1, 0.02, false", "2, 0.01, true", "3, 100, false"})
  void theFitMeetsBothOptimalityConditions(long seed, double lambda, boolean ownWeights) {
    DMatrixRMaj y = data(seed, true);
    DMatrixRMaj weights = inverseProbabilities(y);
    Model model = Model.of(Table.of(y));
    if (ownWeights) {
      Arrays.setAll(weights.data, cell -> 1 + cell % 3);
      model = model.weights(Table.of(weights));
    }
    Estimate fit = both.covariateLambda(0.1).recipe().lambda(lambda).solver(TIGHT).fit(model);
    DMatrixRMaj e = fit.fitted().mean();
    Arrays.setAll(
        e.data,
        k -> Double.isNaN(y.data[k]) ? 0 : 2 / CELLS * weights.data[k] * (y.data[k] - e.data[k]));
    double[] values = Dense.svd(e).values();
    int rank = fit.rank(Models.LATENT);
    assertThat(fit.converged()).isTrue();
    assertThat(rank > 0).isEqualTo(lambda < 1);
    assertThat(values[rank]).isLessThan(lambda);
    IntStream.range(0, rank).forEach(k -> assertThat(values[k]).isCloseTo(lambda, within(1e-7)));
    double[] pulls = Dense.inner(x, Dense.times(e, z)).data;
    List<Listing.Line> h = fit.tables().get("covariates").lines();
    assertThat(pulls[0]).isCloseTo(0, within(1e-7));
    assertThat(h).anyMatch(line -> line.numbers().get(1) == 0);
    for (int k = 1; k < pulls.length; k++) {
      double sign = Math.signum(h.get(k).numbers().get(1));
      assertThat(pulls[k]).isCloseTo(0.1 * sign, within(sign == 0 ? 0.1 : 1e-7));
    }
  }

  @Test
  void withNoCovariateLeftAndNoHolesItThresholdsTheSingularValues() {
    DMatrixRMaj y = data(4, false);
    Estimate fit =
        both.covariateLambda(100).recipe().lambda(0.02).solver(TIGHT).fit(Model.of(Table.of(y)));
    double[] h = coefficients(fit);
    assertThat(Arrays.copyOfRange(h, 1, h.length)).containsOnly(0);
    CommonOps_DDRM.add(y, -h[0]);
    Svd svd = Dense.svd(y);
    double[] shrunk =
        Arrays.stream(svd.values()).map(value -> Math.max(0, value - CELLS * 0.01)).toArray();
    assertThat(fit.term(Models.LATENT).mean().data)
        .containsExactly(
            Dense.outer(Matrices.scaleColumns(svd.left(), shrunk), svd.right()).data, within(1e-6));
  }

  @Test
  void theTunedFitBeatsSoftImputeAndFollowsEveryScale() {
    DMatrixRMaj y = data(5, true);
    Estimate fit = both.recipe().threads(1).fit(Model.of(Table.of(y)));
    Estimate rival = Recipe.softImpute().fit(Models.ratings(Table.of(y)));
    assertThat(squaredError(fit)).isLessThan(0.8 * squaredError(rival));
    DMatrixRMaj raw = Matrices.scaled(x, 1e3);
    CommonOps_DDRM.add(raw, 50);
    Matrices.setColumn(raw, 0, Matrices.filled(ROWS, 1, 1).data);
    Estimate scaled =
        both.rowCovariates(Table.of(raw))
            .recipe()
            .threads(2)
            .fit(Model.of(Table.of(Matrices.scaled(y, 1e-4))));
    assertThat(scaled.warnings()).anyMatch(text -> text.contains("'1' is constant"));
    assertThat(Matrices.scaled(scaled.fitted().mean(), 1e4).data)
        .containsExactly(fit.fitted().mean().data, within(1e-3));
    DMatrixRMaj rebuilt =
        Dense.outer(Dense.times(raw, DMatrixRMaj.wrap(4, 3, coefficients(scaled))), z);
    CommonOps_DDRM.addEquals(rebuilt, scaled.term(Models.LATENT).mean());
    assertThat(rebuilt.data).containsExactly(scaled.fitted().mean().data, within(1e-12));
  }

  @Test
  void covariatesAreMatchedByName() {
    List<String> names = IntStream.range(0, ROWS).mapToObj(i -> "r" + i).toList();
    Table plain = Table.of(data(6, true));
    Model model = Model.of(plain.withNames(names, plain.columnNames()));
    int[] order = Rng.stream(1).permutation(ROWS);
    Table shuffled =
        Table.of(Matrices.rows(Matrices.columns(x, 1, 3), order))
            .withNames(Arrays.stream(order).mapToObj(names::get).toList(), List.of("a", "b", "c"));
    TwoStep fixed = both.covariateLambda(0.1);
    assertThat(coefficients(fixed.rowCovariates(shuffled).recipe().lambda(0.02).fit(model)))
        .containsExactly(coefficients(fixed.recipe().lambda(0.02).fit(model)));
    assertThatThrownBy(() -> fixed.columnCovariates(shuffled).recipe().fit(model))
        .hasMessageContaining("no line for the column '1'");
  }

  private double squaredError(Estimate fit) {
    return StatUtils.sumSq(CommonOps_DDRM.subtract(fit.fitted().mean(), signal(5), null).data);
  }
}
