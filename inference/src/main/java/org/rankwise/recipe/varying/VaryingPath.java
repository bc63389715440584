package org.rankwise.recipe.varying;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.GroupAxes;
import org.rankwise.mode.lasso.GroupLasso;
import org.rankwise.mode.lasso.GroupPenalty;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.lasso.WarmPath;
import org.rankwise.prior.Sparsity;

/**
 * The regularisation path of a varying-coefficient regression: screens the spline design, and fits
 * what is left along falling penalties.
 */
public final class VaryingPath {
  /** The share of the data's size that is added to the residual's, so that exact fits converge. */
  private static final double EXACT_FIT = 1e-4;

  private static final double LEAST_TOLERANCE = 1e-14;

  private final int size;
  private final Sparsity rule;
  private final int[] members;
  private final GroupAxes axes;
  private final Regression data;
  private final double[] weights;

  /**
   * Keeps the baseline's group of {@code size} columns, and the {@code keep} best of the others.
   */
  VaryingPath(Regression whole, int size, int keep, Sparsity rule) {
    this.size = size;
    this.rule = rule;
    int count = whole.predictors() / size - 1;
    double[] scores = new double[count + 1];
    Arrays.setAll(
        scores, j -> j == 0 ? Double.POSITIVE_INFINITY : count > keep ? score(whole, size, j) : 0);
    members =
        IntStream.rangeClosed(0, count)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -scores[j]))
            .limit(keep + 1L)
            .mapToInt(Integer::intValue)
            .sorted()
            .toArray();
    axes = new GroupAxes(whole, size, members);
    data = axes.data();
    // The loss has no 1/2 and the penalty a factor n.
    weights =
        IntStream.range(0, members.length)
            .mapToDouble(g -> g == 0 ? 0 : data.rows() / 2.0)
            .toArray();
  }

  /** Returns the mean square that the baseline and one predictor explain, at full rank. */
  public static double score(Regression data, int size, int group) {
    DMatrixRMaj pair =
        Matrices.beside(
            data.rows(),
            List.of(
                Matrices.columns(data.x(), 0, size),
                Matrices.columns(data.x(), group * size, size)));
    double[] values = Regression.of(pair, data.y(), false).reducedRank().values();
    return Matrices.dot(values, values) / data.rows();
  }

  int[] members() {
    return members.clone();
  }

  /** Returns the least lambda that leaves the baseline alone. */
  double largest() {
    Regression baseline = Regression.of(Matrices.columns(data.x(), 0, size), data.y(), false);
    DMatrixRMaj pull = Dense.inner(data.x(), baseline.residuals(baseline.reducedRank().at(size)));
    return Penalties.largest(new DMatrixRMaj(GroupPenalty.of(size, rule, 0).norms(pull)), weights);
  }

  /** Returns a function that is asked for each lambda in turn, and starts from its last answer. */
  DoubleFunction<Solution> at(int rank, Accuracy accuracy) {
    WarmPath<Double, Solution> path = path(rank, accuracy);
    return lambda -> axes.restore(path.at(lambda));
  }

  /** Returns the fit at the last lambda, reached by rough fits at the others. */
  Solution walk(int rank, double[] lambdas, Accuracy rough, Accuracy last) {
    int end = lambdas.length - 1;
    Solution near = path(rank, rough).through(Arrays.stream(lambdas, 0, end).boxed());
    return axes.restore(fit(near, lambdas[end], last));
  }

  private WarmPath<Double, Solution> path(int rank, Accuracy accuracy) {
    return new WarmPath<>(start(rank), (lambda, last) -> fit(last, lambda, accuracy));
  }

  /** Returns B = 0, with the leading axes of Y as A. */
  private Solution start(int rank) {
    DMatrixRMaj leading = Dense.svd(data.y()).right();
    int kept = Math.min(rank, Math.min(leading.numCols, data.predictors()));
    return Solution.exact(
        new DMatrixRMaj(data.predictors(), kept), Matrices.columns(leading, 0, kept));
  }

  /** One curve can dwarf the others, so the tolerance is a share of the residual and not of Y. */
  private Solution fit(Solution start, double lambda, Accuracy accuracy) {
    if (start.right().numCols == 0) {
      return start;
    }
    double total = Matrices.dot(data.y(), data.y());
    double share = total > 0 ? Math.sqrt(data.residualSquares(start) / total) + EXACT_FIT : 1;
    Accuracy scaled =
        accuracy.withTolerance(Math.max(LEAST_TOLERANCE, share * accuracy.tolerance()));
    double[] thresholds = Penalties.thresholds(lambda, weights);
    GroupPenalty groups = GroupPenalty.of(size, rule, lambda);
    return data.fit(
        start,
        scaled,
        (complete, last) ->
            new GroupLasso(complete.gram(), complete.cross(), thresholds, groups)
                .solveLowRank(last, scaled));
  }
}
