package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;
import org.rankwise.mode.Listing;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/** Two layers: predictors 1-3 drive responses 1-4, and predictors 4-6 responses 5-8. */
record Planted(DMatrixRMaj x, DMatrixRMaj coefficients, DMatrixRMaj y) {
  static final PosteriorMode TIGHT = PosteriorMode.solver().tolerance(1e-10);
  static final Accuracy EXACT = new Accuracy(1e-11, 100_000, Progress.none());

  static Planted of(int rows, int predictors, int responses, double noise, double hidden) {
    Rng rng = Rng.stream(rows, predictors, responses);
    DMatrixRMaj coefficients = new DMatrixRMaj(predictors, responses);
    for (int j = 0; j < 6; j++) {
      for (int i = 0; i < 4; i++) {
        coefficients.set(j, j < 3 ? i : 4 + i, (j < 3 ? 1.5 : 0.8) * ((i + j) % 2 == 0 ? 1 : -1));
      }
    }
    DMatrixRMaj x = rng.normals(rows, predictors);
    return new Planted(
        x, coefficients, Fixtures.observe(Dense.times(x, coefficients), noise, hidden, rng));
  }

  /** Returns the model of the data as they are, with no intercept. */
  static Model model(DMatrixRMaj x, DMatrixRMaj y) {
    return Model.of(Table.of(y))
        .plus(Terms.meanFilledRegression("B", Table.of(x), Priors.factors()));
  }

  Model model() {
    return model(x, y);
  }

  static DMatrixRMaj coefficients(Recipe recipe, Model model) {
    Estimate fit = recipe.fit(model);
    assertThat(fit.converged()).as(fit.warnings().toString()).isTrue();
    return fit.term("B").mean();
  }

  /** Returns one side of the table "layers", with a column for each layer. */
  static DMatrixRMaj loadings(Estimate fit, String side, int length) {
    DMatrixRMaj loadings = new DMatrixRMaj(length, fit.tuning().get("rank").intValue());
    for (Listing.Line line : fit.tables().get("layers").lines()) {
      if (line.names().get(1).equals(side)) {
        loadings.set(
            Integer.parseInt(line.names().get(2)) - 1,
            Integer.parseInt(line.names().get(0)) - 1,
            line.numbers().get(0));
      }
    }
    return loadings;
  }

  /**
   * Asserts that each slope is within its threshold, and on it where the coefficient is not zero.
   */
  static void assertLassoOptimum(DMatrixRMaj slopes, DMatrixRMaj u, IntToDoubleFunction threshold) {
    for (int j = 0; j < u.numRows; j++) {
      if (u.get(j) == 0) {
        assertThat(Math.abs(slopes.get(j))).isLessThan(threshold.applyAsDouble(j) + 1e-6);
      } else {
        assertThat(slopes.get(j))
            .isCloseTo(Math.copySign(threshold.applyAsDouble(j), u.get(j)), within(1e-6));
      }
    }
  }
}
