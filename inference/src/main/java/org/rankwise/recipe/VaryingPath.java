package org.rankwise.recipe;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;
import org.rankwise.penalised.Accuracy;
import org.rankwise.penalised.GroupDescent;
import org.rankwise.penalised.Regression;
import org.rankwise.penalised.Solution;
import org.rankwise.prior.Sparsity;

/** Screens a spline design, and fits what is left along falling penalties. */
final class VaryingPath {
  private final Regression data;
  private final int[] members;
  private final GroupDescent descent;
  private final DMatrixRMaj axes;

  /**
   * Keeps the baseline's group of {@code size} columns, and the {@code keep} best of the others.
   */
  VaryingPath(Regression data, int size, int keep, Sparsity rule) {
    this.data = data;
    int count = data.predictors() / size - 1;
    double[] scores = new double[count + 1];
    Arrays.setAll(
        scores, j -> j == 0 ? Double.POSITIVE_INFINITY : count > keep ? score(data, size, j) : 0);
    members =
        IntStream.rangeClosed(0, count)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -scores[j]))
            .limit(keep + 1L)
            .mapToInt(Integer::intValue)
            .sorted()
            .toArray();
    descent = new GroupDescent(data, size, members, rule);
    axes = Dense.svd(data.y()).right();
  }

  /** Returns the mean square that the baseline and one predictor explain, at full rank. */
  static double score(Regression data, int size, int group) {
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

  double largest() {
    return descent.largest();
  }

  /** Returns B = 0, with the leading axes of Y as A. */
  Solution start(int rank) {
    int kept = Math.min(rank, axes.numCols);
    return Solution.exact(
        new DMatrixRMaj(data.predictors(), kept), Matrices.columns(axes, 0, kept));
  }

  /** Returns a function that is asked for each lambda in turn, and starts from its last answer. */
  DoubleFunction<Solution> at(int rank, Accuracy accuracy) {
    Solution[] last = {start(rank)};
    return lambda -> last[0] = fit(last[0], lambda, accuracy);
  }

  Solution fit(Solution start, double lambda, Accuracy accuracy) {
    return descent.solve(start, lambda, accuracy);
  }
}
