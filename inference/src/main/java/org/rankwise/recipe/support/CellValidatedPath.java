package org.rankwise.recipe.support;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.TuningPath;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.mode.tuning.Folds;
import org.rankwise.model.Model;

/**
 * Regularisation paths for the MAP engine. A path of models is cross-validated on random cells, or
 * fitted in turn to warm-start the chosen model.
 */
public record CellValidatedPath(RecipeOptions options, RecipeFit.Log log) {
  private static final int PATIENCE = 3;

  /** Returns the folds. */
  public Folds folds() {
    return Folds.ofCells(options.folds(), options.seed());
  }

  /** Returns a fold's multiple of a penalty. The noise's pull grows as the root of the cells. */
  public double foldShare() {
    return Math.sqrt(1 - 1.0 / options.folds());
  }

  /** Scores the candidates that {@code models} declares for each training table. */
  public CrossValidation.Errors errors(
      Table y, Function<Table, List<Model>> models, ToDoubleBiFunction<Estimate, Table> loss) {
    return CrossValidation.of(
            y,
            folds(),
            options.threads(),
            training -> options.roughSolver().path(models.apply(training)),
            loss)
        .untilNoGain(PATIENCE);
  }

  /**
   * Chooses a candidate by its weighted squared error, and records the comparison.
   *
   * @param candidate gives each one's value, as the user would state it
   */
  public int report(
      String parameter,
      IntToDoubleFunction candidate,
      CrossValidation.Errors errors,
      double meanWeight) {
    List<Double> scores =
        errors.byCandidate().stream().map(error -> Math.sqrt(error / meanWeight)).toList();
    int best = errors.best();
    log.tuned("held_out_rmse", scores.get(best));
    log.compared(
        new TuningPath(
            parameter,
            "cross-validated RMSE",
            IntStream.range(0, scores.size()).mapToDouble(candidate).boxed().toList(),
            scores,
            candidate.applyAsDouble(best)));
    return best;
  }

  /**
   * Returns the engine, started from rough fits of these models in turn. They keep the rank low on
   * the way, and lead a rank constraint to a better minimum.
   */
  public PosteriorMode solverAfter(List<Model> approach) {
    return options
        .roughSolver()
        .path(approach)
        .map(log::count)
        .reduce((earlier, later) -> later)
        .map(options.solver()::start)
        .orElse(options.solver());
  }
}
