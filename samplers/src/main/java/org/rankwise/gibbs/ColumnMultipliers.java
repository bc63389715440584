package org.rankwise.gibbs;

import org.rankwise.kernel.Slice;
import org.rankwise.random.Rng;

/**
 * The log likelihood as a function of multipliers 1 + d_k on the columns of the loadings: slope'd -
 * d' curvature d / 2, summed over responses as they are drawn.
 */
final class ColumnMultipliers implements LineSampler.Observer {
  private final int width;
  private final double[] slope;
  private final double[] curvature;

  ColumnMultipliers(int width) {
    this.width = width;
    slope = new double[width];
    curvature = new double[width * width];
  }

  @Override
  public void observe(double[] lineCurvature, double[] gradient, double[] before, double[] after) {
    for (int a = 0; a < width; a++) {
      double moved = after[a] - before[a];
      double gradientAfter = gradient[a] - lineCurvature[a * width + a] * moved;
      for (int b = 0; b < a; b++) {
        double entry = lineCurvature[a * width + b];
        curvature[a * width + b] += entry * after[a] * after[b];
        gradientAfter -= entry * (after[b] - before[b]);
        slope[b] -= entry * moved * after[b];
      }
      curvature[a * width + a] += lineCurvature[a * width + a] * after[a] * after[a];
      slope[a] += gradientAfter * after[a];
    }
  }

  /** Draws a multiplier for each column of a term whose columns start at {@code from}. */
  void rescale(FactorState term, int from, Rng rng) {
    for (int k = 0; k < term.width(); k++) {
      int at = from + k;
      double start = term.logScale[k];
      double logFactor =
          Slice.step(
              u -> {
                double change = Math.exp(u) - 1;
                return term.scaleLogDensity(start + u)
                    + change * (slope[at] - 0.5 * change * curvature[at * width + at]);
              },
              0,
              2,
              rng);
      term.rescaleColumn(k, logFactor);
      for (int later = at + 1; later < width; later++) {
        slope[later] -= curvature[later * width + at] * (Math.exp(logFactor) - 1);
      }
    }
  }
}
