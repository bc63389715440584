package org.rankwise.mode.descent;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Operator;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.linalg.TruncatedSvd;
import org.rankwise.core.random.Rng;

/**
 * Singular-value thresholding of a slowly changing matrix, with one step of subspace iteration from
 * the last right vectors in place of an SVD.
 */
public record SingularThreshold(Rule rule, Rng rng) {
  /** Singular values below this share of the largest are rounding error. */
  private static final double ROUNDING = 1e-13;

  private static final int LEAST_SPARE = 5;

  /** What becomes of the leading singular values, which are given in descending order. */
  public interface Rule {
    /** Returns the new values that are not zero. */
    double[] shrunk(double[] values);

    /** Returns the size above which one more value would change them; infinite if none would. */
    double entry(double[] values);
  }

  /**
   * A thresholded matrix.
   *
   * @param guess its right vectors and a few spare ones, from which to start the next time
   */
  public record Result(Factors matrix, double[] values, DMatrixRMaj guess) {}

  /** Returns the descending values that exceed both a threshold and rounding error. */
  public static double[] above(double[] values, double threshold) {
    return Arrays.stream(values)
        .filter(value -> value > Math.max(threshold, ROUNDING * values[0]))
        .toArray();
  }

  /**
   * Thresholds a matrix within the span of a guess, which is widened as needed.
   *
   * @param rank that of the last result
   * @param checksConvergence whether to search for singular values that the span has missed
   */
  public Result of(Operator target, DMatrixRMaj guess, int rank, boolean checksConvergence) {
    int full = fullRank(target);
    Svd svd = leading(target, widened(guess, Math.min(full, withSpares(rank))));
    return of(checksConvergence && svd.values().length < full ? completed(target, svd) : svd);
  }

  /** Thresholds a matrix whose leading triplets are known. */
  Result of(Svd svd) {
    double[] values = rule.shrunk(svd.values());
    return new Result(
        factors(svd, values),
        values,
        Matrices.columns(svd.right(), 0, Math.min(svd.values().length, withSpares(values.length))));
  }

  /** Returns the matrix that has these values on the leading singular vectors. */
  static Factors factors(Svd svd, double[] values) {
    Svd kept = svd.truncated(values.length);
    return new Factors(kept.left(), Matrices.scaleColumns(kept.right(), values));
  }

  /** Doubles the block until some singular value in it is dropped. */
  private Svd leading(Operator target, DMatrixRMaj guess) {
    int full = fullRank(target);
    Svd svd = TruncatedSvd.refine(target, guess);
    while (svd.values().length < full && rule.shrunk(svd.values()).length == svd.values().length) {
      svd =
          TruncatedSvd.refine(
              target, widened(svd.right(), Math.min(full, 2 * svd.values().length)));
    }
    return svd;
  }

  /** Takes in every direction outside the kept ones that the rule would have kept, or preferred. */
  private Svd completed(Operator target, Svd svd) {
    double[] values = svd.values();
    double cutoff = Math.max(rule.entry(values), ROUNDING * values[0]);
    if (Double.isInfinite(cutoff)) {
      return svd;
    }
    DMatrixRMaj known = Matrices.columns(svd.right(), 0, rule.shrunk(values).length);
    DMatrixRMaj missed = TruncatedSvd.directionsAbove(target, known, cutoff, rng);
    if (missed.numCols == 0) {
      return svd;
    }
    DMatrixRMaj joined = Matrices.beside(known.numRows, List.of(known, missed));
    return leading(target, Matrices.columns(joined, 0, Math.min(fullRank(target), joined.numCols)));
  }

  private DMatrixRMaj widened(DMatrixRMaj guess, int size) {
    if (guess.numCols >= size) {
      return guess;
    }
    DMatrixRMaj fresh =
        TruncatedSvd.deflate(rng.normals(guess.numRows, size - guess.numCols), guess);
    return Matrices.beside(guess.numRows, List.of(guess, fresh));
  }

  private static int withSpares(int rank) {
    return rank + LEAST_SPARE + rank / 8;
  }

  private static int fullRank(Operator target) {
    return Math.min(target.rows(), target.columns());
  }
}
