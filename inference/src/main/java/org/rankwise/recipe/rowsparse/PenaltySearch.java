package org.rankwise.recipe.rowsparse;

import java.util.Collections;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.recipe.support.RegressionRun;

/** Cross-validates lambda along a warm path, from the least value that leaves no predictor. */
final class PenaltySearch {
  /** The grid has this many values within its span. */
  static final int STEPS = 50;

  /** The share of the largest lambda down to which the grid goes with equal weights. */
  static final double SPAN = 1e-2;

  /** While the error still falls, the grid goes on to this many times its length. */
  private static final int EXTENSION = 3;

  private static final int PATIENCE = 5;

  private final double[] lambdas;
  private final CrossValidation.Errors errors;

  /**
   * Scores the grid or, if there is one, the fixed lambda alone.
   *
   * @param path takes a fold's data and gives its fits at falling lambdas
   */
  PenaltySearch(
      RegressionRun run,
      OptionalDouble fixed,
      double largest,
      double span,
      Function<Regression, DoubleFunction<Solution>> path) {
    lambdas =
        fixed.isPresent()
            ? fixed.stream().toArray()
            : Penalties.grid(largest, Math.pow(span, EXTENSION), EXTENSION * (STEPS - 1) + 1);
    errors =
        run.validation()
            .errors(
                Math.min(STEPS, lambdas.length),
                lambdas.length,
                PATIENCE,
                fold -> {
                  DoubleFunction<Solution> fits = path.apply(fold);
                  // The loss is a sum over cells, so the penalty keeps step with their number.
                  double share = (double) fold.cells() / run.data().cells();
                  return k -> fits.apply(share * lambdas[k]);
                });
  }

  double leastError() {
    return Collections.min(errors.byCandidate());
  }

  double best() {
    return lambdas[errors.best()];
  }

  /** Records the path in the run's log, and returns the best lambda. */
  double chosen(RegressionRun run) {
    return lambdas[run.choose("lambda", lambdas, errors)];
  }
}
