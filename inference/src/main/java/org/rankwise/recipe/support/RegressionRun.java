package org.rankwise.recipe.support;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Lazy;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Listing;
import org.rankwise.mode.TuningPath;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.RankRule;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.mode.tuning.RowValidation;
import org.rankwise.model.Model;

/** One run of a regression recipe: what it is to choose, and the record of what it chose. */
public final class RegressionRun {
  /** The tolerance of fits that are only compared. */
  private static final double ROUGH = 1e-4;

  private final RecipeOptions options;
  private final RecipeFit.Log log;
  private final PreparedRegression prepared;
  private final Regression data;
  private final Supplier<RowValidation> validation;

  public RegressionRun(Model model, RecipeOptions options) {
    this(model, options, false);
  }

  /** With {@code keepsUnits}, the responses are not scaled, whatever the model says. */
  public RegressionRun(Model model, RecipeOptions options, boolean keepsUnits) {
    this.options = options;
    log = new RecipeFit.Log(options.name());
    prepared = new PreparedRegression(model, options.name(), keepsUnits);
    prepared.warnings().forEach(log::warn);
    data = prepared.data();
    validation =
        new Lazy<>(
            () -> new RowValidation(data, options.folds(), options.seed(), options.threads()));
    int limit = Math.min(data.predictors(), data.responses());
    if (options.rank().orElse(0) > limit) {
      throw new BadInputException(
          "The rank is %d, but %d predictors and %d responses allow at most %d. Lower it, or leave it to be chosen."
              .formatted(options.rank().getAsInt(), data.predictors(), data.responses(), limit));
    }
  }

  public Regression data() {
    return data;
  }

  public PreparedRegression prepared() {
    return prepared;
  }

  public RecipeOptions options() {
    return options;
  }

  public RecipeFit.Log log() {
    return log;
  }

  /** Returns the rank fixed in the recipe or, failing that, by the model's number of factors. */
  public OptionalInt rank() {
    return options.rank().isPresent() ? options.rank() : prepared.statedRank();
  }

  /** Returns the fixed rank, or else that of the rank selection criterion. */
  public int rankByRule() {
    return rank()
        .orElseGet(() -> doubted(RankRule.select(data, prepared.knownNoise(), accuracy())));
  }

  /**
   * Warns if a rank was chosen against a noise level that the data cannot support, and returns it.
   */
  public int doubted(int chosen) {
    if (prepared.knownNoise().isEmpty() && RankRule.mayMistakeSignal(data, chosen)) {
      log.warn(
          "The predictors fit the rows exactly, so the noise was judged from the responses' median singular value. If that is signal, the rank of "
              + chosen
              + " is too low. Give the noise variance or the rank, or use srrr.");
    }
    return chosen;
  }

  public OptionalDouble lambda() {
    return options.lambda();
  }

  /** Returns the accuracy of the last fit. */
  public Accuracy accuracy() {
    return options.accuracy();
  }

  /** Returns the accuracy of fits that are only compared. */
  public Accuracy rough() {
    return accuracy().loosened(ROUGH);
  }

  public RowValidation validation() {
    return validation.get();
  }

  /** Records the scores of the first candidates, and returns the index of the least. */
  public int choose(String parameter, String criterion, double[] candidates, List<Double> scores) {
    int best = scores.indexOf(Collections.min(scores));
    List<Integer> finite =
        IntStream.range(0, scores.size())
            .filter(k -> Double.isFinite(scores.get(k)))
            .boxed()
            .toList();
    if (finite.size() > 1) {
      log.compared(
          new TuningPath(
              parameter,
              criterion,
              finite.stream().map(k -> candidates[k]).toList(),
              finite.stream().map(scores::get).toList(),
              candidates[best]));
    }
    return best;
  }

  /** Does the same for the errors of {@link #validation}. */
  public int choose(String parameter, double[] candidates, CrossValidation.Errors errors) {
    return choose(parameter, "cross-validated MSE", candidates, errors.byCandidate());
  }

  /** Adds the table "selected": the predictors in use, by the length of their row of C. */
  public void listSelected(Solution fit) {
    listRows("selected", "predictor", prepared.predictorNames(), fit.matrix());
  }

  /** Adds a table of a matrix's non-zero rows, the longest first. */
  public void listRows(String table, String noun, List<String> names, DMatrixRMaj matrix) {
    double[] norms = Rows.norms(matrix);
    log.list(
        table,
        new Listing(
            List.of(noun, "norm"),
            Arrays.stream(Rows.nonZero(matrix))
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -norms[j]))
                .map(j -> new Listing.Line(List.of(names.get(j)), List.of(norms[j])))
                .toList()));
  }

  /** Returns the estimate, whose objective is half the squared error plus {@code penalty}. */
  public Estimate finish(Solution fit, double penalty) {
    DMatrixRMaj residuals = data.residuals(fit);
    return finish(
        fit, data.intercept(fit), residuals, Matrices.dot(residuals, residuals) / 2 + penalty);
  }

  /**
   * Returns the estimate of a recipe that has its own intercept and residuals.
   *
   * @param intercept as from {@link Regression#intercept}
   * @param residuals the source of the noise variances, with zero in the holes
   */
  public Estimate finish(
      Solution fit, double[] intercept, DMatrixRMaj residuals, double objective) {
    if (!fit.converged()) {
      log.unsettled(
          String.format(
              Locale.ROOT,
              "The fit stopped unconverged after %d iterations, with stationarity %.2g against a tolerance of %.2g. Allow more iterations, lower the rank or raise the penalty.",
              fit.iterations(),
              fit.stationarity(),
              accuracy().tolerance()));
    }
    return log.finish(prepared.fitted(), prepared.draw(fit, intercept, residuals), objective, fit);
  }
}
