package org.rankwise.missingness;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.fit.Progress;

/**
 * Minimises a mask's loss over a nuclear ball and a box by Davis and Yin's splitting. With A in the
 * box and a dual U, a step of length t is B = ball(A - t (U + gradient)), A = box(B + t U) and U +=
 * (B - A) / t. An offset is minimised out along the way. Each solve starts where the last ended.
 */
final class MaskSplitting {
  /** Steps up to 2 / curvature converge. The curvature is read off successive gradients. */
  private static final double LONGEST = 1.5;

  private static final int MAX_ITERATIONS = 2000;

  private final double[] mask;
  private final MaskLink link;
  private final boolean hasOffset;
  private final NuclearBall ball = new NuclearBall();
  private final DMatrixRMaj entries;
  private final double[] dual;
  private final double[] gradient;
  private final double[] moves;
  private double offset;
  private double step = 4;
  private int iterations;

  /** Takes a mask of zeros and ones, with NaN in any cells that are held out. */
  MaskSplitting(DMatrixRMaj mask, MaskLink link, boolean hasOffset) {
    this.mask = mask.data;
    this.link = link;
    this.hasOffset = hasOffset;
    entries = mask.createLike();
    dual = new double[mask.data.length];
    gradient = new double[dual.length];
    moves = new double[dual.length];
    if (hasOffset) {
      double ones = Arrays.stream(mask.data).filter(entry -> entry == 1).count();
      double zeros = Arrays.stream(mask.data).filter(entry -> entry == 0).count();
      offset = Math.log((ones + 0.5) / (zeros + 0.5));
      step = 2 + Math.exp(offset) + Math.exp(-offset);
    }
  }

  /** Solves for the ball of radius tau sqrt(rows x columns); tells whether it converged. */
  boolean solve(double tau, double tolerance, Progress progress) {
    double radius = tau * Math.sqrt(dual.length);
    DMatrixRMaj target = entries.createLike();
    double[] a = entries.data;
    boolean certain = false;
    for (int done = 1; done <= MAX_ITERATIONS; done++) {
      double drift = refreshGradient();
      Arrays.setAll(target.data, k -> a[k] - step * (dual[k] + gradient[k]));
      double[] b = ball.project(target, radius, certain).data;
      double squares = drift * drift * a.length;
      for (int k = 0; k < a.length; k++) {
        double next = Math.max(-link.bound(), Math.min(link.upper(mask[k]), b[k] + step * dual[k]));
        dual[k] += (b[k] - next) / step;
        moves[k] = next - a[k];
        squares += moves[k] * moves[k] + (b[k] - next) * (b[k] - next);
        a[k] = next;
      }
      iterations++;
      boolean still = squares <= tolerance * tolerance * Math.max(1, Matrices.dot(a, a));
      Reports.advance(
          progress, "estimating propensities", done, still && certain ? done : MAX_ITERATIONS);
      if (still && certain) {
        return true;
      }
      certain = still;
    }
    return false;
  }

  /** Returns a cell's argument of the link. */
  double at(int row, int column) {
    return offset + entries.get(row, column);
  }

  double offset() {
    return offset;
  }

  int iterations() {
    return iterations;
  }

  /** Also shortens the step if need be, and moves the offset; returns how far that moved. */
  private double refreshGradient() {
    double[] slopes = new double[gradient.length];
    double sum = 0;
    double curvature = 0;
    for (int k = 0; k < slopes.length; k++) {
      if (!Double.isNaN(mask[k])) {
        slopes[k] = link.slope(mask[k], offset + entries.data[k]);
        sum += slopes[k];
        curvature += bend(slopes[k]);
      }
    }
    double drift = hasOffset && curvature > 0 ? Math.max(-1, Math.min(1, -sum / curvature)) : 0;
    offset += drift;
    double rise = 0;
    double along = 0;
    for (int k = 0; k < slopes.length; k++) {
      double slope = slopes[k] + drift * bend(slopes[k]);
      rise += (slope - gradient[k]) * (slope - gradient[k]);
      along += (slope - gradient[k]) * moves[k];
      gradient[k] = slope;
    }
    // The logistic loss has a curvature of at most 1 / 4.
    if (along > 0 && step * rise > LONGEST * along) {
      step = Math.max(link.modified() ? 0 : 4, 0.7 * step);
    }
    return drift;
  }

  /** The logistic loss's curvature, from its slope. */
  private static double bend(double slope) {
    return Math.abs(slope) * (1 - Math.abs(slope));
  }
}
