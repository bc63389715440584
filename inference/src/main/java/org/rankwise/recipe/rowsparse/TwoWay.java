package org.rankwise.recipe.rowsparse;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.data.BadInputException;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.GroupLasso;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.RankRule;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.recipe.support.RegressionRun;

/**
 * The double projected penalisation of Ma, Ma and Sun: twice, screen the responses, take their
 * leading axes V, and fit the group lasso to Y V. The whole minimises no objective.
 */
public final class TwoWay {
  /** The multiples 2^(i / 2) of the universal lambda, i = 4 to -5, that cross-validation tries. */
  private static final double[] MULTIPLES = Penalties.grid(4, Math.pow(2, -4.5), 10);

  private final Regression data;
  private final int rank;
  private final double variance;
  private final double logSize;
  private final double[] squares;
  private final DMatrixRMaj firstAxes;

  private TwoWay(Regression data, int rank, double sd) {
    this.data = data;
    this.rank = rank;
    variance = sd * sd;
    logSize = Math.log(Math.max(data.predictors(), data.responses()));
    squares = Matrices.columnSquares(data.y());
    firstAxes = axes(data.y(), this::standsOut);
  }

  public static Estimate fit(RegressionRun run, boolean validates) {
    Regression data = run.data();
    if (!data.isComplete()) {
      throw new BadInputException(
          "two-way screens the responses by their sums of squares, which missing values would distort. Use srrr, adaptive-srrr, jrrs or gibbs.");
    }
    double sd = run.prepared().knownNoise().orElseGet(() -> RankRule.medianNoise(data.y()));
    int rank = run.rank().orElseGet(() -> RankRule.rank(data, sd));
    double lambda =
        run.lambda()
            .orElseGet(() -> universal(data, sd) * (validates ? multiple(run, rank, sd) : 1));
    Solution fit = new TwoWay(data, rank, sd).solve(lambda, run.accuracy());
    if (fit.support().length == 0) {
      run.log()
          .warn(
              "two-way found nothing that stands out from the noise, so every coefficient is zero. It takes most of the responses' directions to be noise; if they are not, give the noise variance or use srrr.");
    }
    run.log().tuned("rank", rank);
    run.log().tuned("lambda", lambda);
    run.log().tuned("noise_sd", sd);
    run.listSelected(fit);
    run.listRows(
        "selected-responses",
        "response",
        run.prepared().responseNames(),
        Matrices.transpose(fit.matrix()));
    return run.finish(fit, lambda * Arrays.stream(Rows.norms(fit.left())).sum());
  }

  /** Returns sd sqrt(2 n log p), where n is the mean squared length of a predictor. */
  private static double universal(Regression data, double sd) {
    double length = Arrays.stream(data.gram().diagonal()).average().orElseThrow();
    return sd * Math.sqrt(2 * length * Math.log(data.predictors()));
  }

  private static double multiple(RegressionRun run, int rank, double sd) {
    CrossValidation.Errors errors =
        run.validation()
            .errors(
                MULTIPLES.length,
                MULTIPLES.length,
                fold -> {
                  TwoWay stages = new TwoWay(fold, rank, sd);
                  return k -> stages.solve(MULTIPLES[k] * universal(fold, sd), run.rough());
                });
    double unit = universal(run.data(), sd);
    return MULTIPLES[
        run.choose("lambda", Arrays.stream(MULTIPLES).map(m -> m * unit).toArray(), errors)];
  }

  private Solution solve(double lambda, Accuracy accuracy) {
    Solution first = lasso(firstAxes, lambda, accuracy);
    Svd scores = Dense.svd(Dense.times(data.x(), first.left()));
    DMatrixRMaj projected =
        Dense.inner(scores.truncated(Rows.rank(scores.values())).left(), data.y());
    double[] along = Matrices.columnSquares(projected);
    double bar = variance * (rank + 2 * Math.sqrt(3 * rank * logSize) + 6 * logSize);
    return lasso(axes(projected, j -> standsOut(j) || along[j] >= bar), lambda, accuracy)
        .after(first);
  }

  private boolean standsOut(int response) {
    return squares[response]
        >= variance * (data.rows() + 2 * Math.sqrt(3.0 * data.rows() * logSize));
  }

  /** Returns the leading right singular vectors of some columns, exactly zero at the others. */
  private DMatrixRMaj axes(DMatrixRMaj matrix, IntPredicate keeps) {
    int[] kept = IntStream.range(0, matrix.numCols).filter(keeps).toArray();
    Svd svd = Dense.svd(Matrices.rows(Matrices.transpose(matrix), kept));
    return Rows.scatter(
        svd.truncated(Math.min(rank, Rows.rank(svd.values()))).left(), kept, matrix.numCols);
  }

  private Solution lasso(DMatrixRMaj axes, double lambda, Accuracy accuracy) {
    double[] thresholds = Penalties.thresholds(lambda, Penalties.equalWeights(data.predictors()));
    Solution fit =
        new GroupLasso(data.gram(), Dense.times(data.cross(), axes), thresholds).solve(accuracy);
    return fit.with(fit.left(), axes);
  }
}
