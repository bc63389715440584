package org.rankwise.recipe.layered;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.rankwise.mode.TuningPath;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.Criterion;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.lasso.WarmPath;
import org.rankwise.mode.tuning.CrossValidation;

/**
 * One sparse layer at the end of a warm-started path down from its largest lambda. Going up the
 * path instead could stick at zero.
 *
 * @param comparison the scores, unless lambda was fixed or the layer is empty at any lambda
 * @param exhausted whether the least lambda tried was the best
 */
public record LayerPath(
    Solution fit,
    double lambda,
    double penalty,
    Optional<TuningPath> comparison,
    boolean exhausted) {
  /** A hundred values reach 1e-6 of the largest; the rest serve while the last is the best. */
  private static final int USUAL = 100;

  private static final int LONGEST = 2 * USUAL - 1;
  private static final double LEAST_SHARE = 1e-12;

  /** The path is left this far past its best value, if the loadings have doubled since. */
  private static final int PATIENCE = 30;

  private static final int FOLD_PATIENCE = 10;
  private static final double ROUGH = 1e-4;

  public static LayerPath fixed(SparseLayer problem, double lambda, Accuracy accuracy) {
    Solution near =
        problem
            .path(accuracy.loosened(ROUGH))
            .through(Arrays.stream(grid(problem)).filter(step -> step > lambda).boxed());
    Solution fit = problem.solve(lambda, near, accuracy);
    return new LayerPath(fit, lambda, problem.penalty(lambda, fit), Optional.empty(), false);
  }

  public static LayerPath tuned(
      SparseLayer problem, Criterion criterion, String label, Accuracy accuracy) {

    double[] grid = grid(problem);
    List<Double> scores = new ArrayList<>();
    WarmPath<Double, Solution> path = problem.path(accuracy.loosened(ROUGH));
    Solution chosen = problem.empty();
    int best = 0;
    for (int k = 0; k < USUAL || (k < LONGEST && best == k - 1); k++) {
      Solution fit = path.at(grid[k]);
      double score =
          criterion.score(problem.residualSquares(fit), loadings(fit), problem.cells(), 1);
      if (Double.isInfinite(score)) {
        break;
      }
      scores.add(score);
      if (score < scores.get(best)) {
        best = k;
        chosen = fit;
      }
      if (k - best >= PATIENCE && loadings(fit) > 2 * loadings(chosen)) {
        break;
      }
    }
    Solution fit = problem.solve(grid[best], chosen, accuracy);
    List<Double> tried = Arrays.stream(grid, 0, scores.size()).boxed().toList();
    return new LayerPath(
        fit,
        grid[best],
        problem.penalty(grid[best], fit),
        Optional.of(new TuningPath(label, criterion.name(), tried, scores, grid[best])),
        best == LONGEST - 1);
  }

  /** Chooses lambda by the errors of the folds, which are made for a grid. */
  public static LayerPath validated(
      SparseLayer problem,
      Function<double[], CrossValidation> folds,
      String label,
      Accuracy accuracy) {
    double[] grid = grid(problem);
    CrossValidation.Errors errors =
        folds.apply(grid).untilClearlyWorse(FOLD_PATIENCE, USUAL, LONGEST);
    LayerPath best = fixed(problem, grid[errors.best()], accuracy);
    List<Double> tried = Arrays.stream(grid, 0, errors.byCandidate().size()).boxed().toList();
    return new LayerPath(
        best.fit,
        best.lambda,
        best.penalty,
        Optional.of(
            new TuningPath(label, "cross-validated MSE", tried, errors.byCandidate(), best.lambda)),
        errors.best() == LONGEST - 1);
  }

  public Layer layer() {
    return Layer.of(fit.left(), fit.right());
  }

  private static int loadings(Solution fit) {
    return Layer.of(fit.left(), fit.right()).loadings();
  }

  private static double[] grid(SparseLayer problem) {
    return Penalties.grid(problem.largestLambda(), LEAST_SHARE, LONGEST);
  }
}
