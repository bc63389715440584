package org.rankwise.examples.effects;

import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Fits;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.TwoStep;
import org.rankwise.study.Study;

/**
 * Sun's thesis: the ordering of Table 2.1, whose absolute errors rest on values it does not give.
 */
public final class TwoStepStudy {
  private static final String DESIGN =
      """
      Chapter 2 of Sun's thesis: 100 x 30, five covariates on each side, a remainder of rank 2 and \
      noise as large as the signal. Cells are missing completely at random (mcar) or by the \
      covariates (mar), in the percentage named; ar adds AR(1) noise. Methods: two-step; \
      soft-impute with a level for each column; and the thesis's rival, zero-filled, which \
      thresholds the table with zeros in its holes, divided by the observed share. Metrics, over \
      the sd of the signal: the root mean squared error against the signal (error), against the \
      hidden noisy cells (test-rmse) and against all noisy cells (rmse, the thesis's measure, which \
      rewards fitting the noise); and the missing share.
      """;

  private TwoStepStudy() {}

  /** Returns the study. */
  public static Study<CovariateSample> study() {
    double[] half = {-0.61, -0.51, -0.01};
    return Study.<CovariateSample>of(DESIGN)
        .setting("mcar-50", design(new double[0], 0))
        .setting("mar-70", design(new double[] {-0.7, -0.6, -0.1}, 0))
        .setting("mar-50", design(half, 0))
        .setting("mar-30", design(new double[] {-0.54, -0.44, 0.06}, 0))
        .setting("mar-50-ar", design(half, 0.5))
        .method(
            "two-step",
            (data, seed) ->
                score(
                    TwoStep.completion()
                        .rowCovariates(data.x())
                        .columnCovariates(data.z())
                        .recipe()
                        .seed(seed),
                    Model.of(data.y()),
                    data))
        .method(
            "soft-impute",
            (data, seed) ->
                score(
                    Recipe.softImpute().seed(seed),
                    Fits.lowRank(data.y()).plus(Terms.intercept()),
                    data))
        .method(
            "zero-filled",
            (data, seed) ->
                score(Recipe.softImpute().seed(seed), Fits.lowRank(zeroFilled(data.y())), data))
        .published("mar-70", "two-step", "missing", 0.7)
        .published("mar-50", "two-step", "missing", 0.5)
        .published("mar-30", "two-step", "missing", 0.3);
  }

  private static Study.Design<CovariateSample> design(double[] response, double correlation) {
    return random -> CovariateSample.simulate(100, 30, response, correlation, random);
  }

  private static Table zeroFilled(Table y) {
    DMatrixRMaj filled = new DMatrixRMaj(y.rows(), y.columns());
    y.forEach(
        (i, t, value) -> filled.set(i, t, value * filled.getNumElements() / y.observations()));
    return Table.of(filled);
  }

  private static Map<String, Double> score(Recipe recipe, Model model, CovariateSample data) {
    DMatrixRMaj fitted = recipe.threads(1).fit(model).fitted().mean();
    DMatrixRMaj seen = data.y().toMatrix();
    double unit = Scores.sd(data.truth());
    return Map.of(
        "error", Math.sqrt(Scores.squaredError(fitted, data.truth())) / unit,
        "test-rmse", Math.sqrt(Scores.heldOutError(fitted, data.full(), seen)) / unit,
        "rmse", Math.sqrt(Scores.squaredError(fitted, data.full())) / unit,
        "missing", (double) Scores.hidden(seen).length / seen.getNumElements());
  }
}
