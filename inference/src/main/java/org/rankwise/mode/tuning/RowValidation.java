package org.rankwise.mode.tuning;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Parallel;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;

/** Cross-validation of regressions over rows. The folds, with their caches, serve every path. */
public final class RowValidation {

  private final List<Fold> folds;
  private final int cells;
  private final int threads;

  private record Fold(Regression training, DMatrixRMaj x, DMatrixRMaj y) {
    double[] squaredErrors(Solution fit) {
      double[] intercept = training.intercept(fit);
      double[] predicted = fit.predict(x).data;
      double[] sums = new double[y.numCols];
      for (int at = 0; at < predicted.length; at++) {
        double error = y.data[at] - predicted[at] - intercept[at % y.numCols];
        sums[at % y.numCols] += Double.isNaN(y.data[at]) ? 0 : error * error;
      }
      return sums;
    }
  }

  /** Deals the rows into {@code count} folds. */
  public RowValidation(Regression data, int count, long seed, int threads) {
    this.threads = threads;
    cells = data.cells();
    int[] foldOf = Folds.deal(data.rows(), "rows", count, seed);
    DMatrixRMaj y = data.masked(data.y());
    folds =
        IntStream.range(0, count)
            .mapToObj(
                fold -> {
                  int[] in = IntStream.range(0, y.numRows).filter(i -> foldOf[i] != fold).toArray();
                  int[] out =
                      IntStream.range(0, y.numRows).filter(i -> foldOf[i] == fold).toArray();
                  return new Fold(
                      data.onRows(in), Matrices.rows(data.x(), out), Matrices.rows(y, out));
                })
            .toList();
  }

  /**
   * Returns the held-out mean squared errors along a path.
   *
   * @param patience how many candidates in a row may be clearly worse than the best before the path
   *     is left
   * @param path takes a fold's training data, always the same object, and gives a function that is
   *     asked for candidates 0, 1, ... in turn, so it may keep a warm start
   */
  public CrossValidation.Errors errors(
      int candidates, int patience, Function<Regression, IntFunction<Solution>> path) {
    return errors(candidates, candidates, patience, path);
  }

  /** Does the same, and goes on to at most {@code most} candidates while the error still falls. */
  public CrossValidation.Errors errors(
      int candidates, int most, int patience, Function<Regression, IntFunction<Solution>> path) {
    List<CrossValidation.Fold> errors =
        Parallel.map(
            folds.size(),
            threads,
            f -> {
              IntFunction<Solution> fits = path.apply(folds.get(f).training);
              return candidate ->
                  OptionalDouble.of(
                      StatUtils.sum(folds.get(f).squaredErrors(fits.apply(candidate))));
            });
    return new CrossValidation(errors, cells, threads)
        .untilClearlyWorse(patience, candidates, most);
  }

  /** Returns each response's sum of held-out squared errors under one estimator. */
  public double[] errorsByResponse(Function<Regression, Solution> estimator) {
    List<double[]> byFold =
        Parallel.map(
            folds.size(),
            threads,
            f -> folds.get(f).squaredErrors(estimator.apply(folds.get(f).training)));
    return IntStream.range(0, byFold.get(0).length)
        .mapToDouble(j -> byFold.stream().mapToDouble(sums -> sums[j]).sum())
        .toArray();
  }
}
