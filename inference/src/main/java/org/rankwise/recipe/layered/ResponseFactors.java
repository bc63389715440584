package org.rankwise.recipe.layered;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.recipe.support.RegressionRun;

/**
 * The first stage of SESS and COSS: Y is about Z V', where Z'Z = n I. It looks at no predictor.
 *
 * @param record how the completion of any holes ended
 */
public record ResponseFactors(DMatrixRMaj scores, DMatrixRMaj loadings, Solution record) {
  /** A factor must hold this share of Y's squares. */
  private static final double LEAST_SHARE = 1e-4;

  /**
   * Takes the fixed rank, or else the minimiser of sqrt(N) log RSS + rank log N. With holes, that
   * choice alternates with hard-impute: the completed table's RSS bounds that of the observed cells
   * at every rank and equals it at the current one, so each move lowers the criterion.
   */
  public static ResponseFactors of(RegressionRun run, int criterionSize) {
    Regression data = run.data();
    Svd svd = Dense.svd(data.y());
    Solution record = Solution.zero(data.rows(), data.responses());
    int rank = rank(run, svd, criterionSize);
    Set<Integer> tried = new HashSet<>();
    while (!data.isComplete() && rank > 0 && tried.add(rank)) {
      DMatrixRMaj y = data.masked(data.y());
      TruncatedTable fit = TruncatedTable.of(y, data.hasIntercept(), rank, run.options());
      record = fit.lowRank();
      svd = Dense.svd(data.withResponses(fit.completed(y)).y());
      rank = rank(run, svd, criterionSize);
    }
    if (run.rank().isEmpty()) {
      List<Double> scores = criterion(svd, criterionSize);
      run.choose(
          "rank",
          "information criterion",
          IntStream.range(0, scores.size()).asDoubleStream().toArray(),
          scores);
      if (rank == 0) {
        run.log()
            .warn(
                "The rank criterion found no factor in the responses, so every coefficient is zero. With few responses it is very cautious: fix the rank, or use another method.");
      }
    }
    Svd kept = svd.truncated(rank);
    double root = Math.sqrt(data.rows());
    return new ResponseFactors(
        Matrices.scaled(kept.left(), root),
        Matrices.scaled(Matrices.scaleColumns(kept.right(), kept.values()), 1 / root),
        record);
  }

  public int count() {
    return scores.numCols;
  }

  public DMatrixRMaj factor(int k) {
    return Matrices.columns(scores, k, 1);
  }

  /** Lists and returns the sum of u_k v_k', given each factor's regression u_k on its left. */
  Solution combine(RegressionRun run, List<Solution> regressions) {
    List<Layer> layers =
        IntStream.range(0, count())
            .mapToObj(k -> Layer.of(regressions.get(k).left(), Matrices.columns(loadings, k, 1)))
            .toList();
    Solution sum =
        Layer.sum(
            layers,
            run.data().predictors(),
            loadings.numRows,
            Stream.concat(Stream.of(record), regressions.stream()).toList());
    Loadings.list(run, layers, sum);
    run.log().tuned("factors", count());
    return sum;
  }

  private static int rank(RegressionRun run, Svd svd, int criterionSize) {
    List<Double> scores = criterion(svd, criterionSize);
    return Math.min(
        Rows.rank(svd.values()), run.rank().orElse(scores.indexOf(Collections.min(scores))));
  }

  /** It falls without bound towards full rank, so it stops at half of that. */
  private static List<Double> criterion(Svd svd, int size) {
    double[] squares = Arrays.stream(svd.values()).map(value -> value * value).toArray();
    double total = Arrays.stream(squares).sum();
    double cells = (double) svd.left().numRows * svd.right().numRows;
    return IntStream.rangeClosed(0, squares.length / 2)
        .filter(k -> k == 0 || squares[k - 1] > LEAST_SHARE * total)
        .mapToObj(
            k ->
                Math.sqrt(size)
                        * Math.log(
                            Math.max(
                                Arrays.stream(squares, k, squares.length).sum() / cells,
                                Double.MIN_NORMAL))
                    + k * Math.log(size))
        .toList();
  }
}
