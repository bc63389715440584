package org.rankwise.spillover.equations;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The trapezoidal rule for a standard normal cluster effect z. A cluster of n units pins z down to
 * an sd of no less than (1 + sigma^2 n / 4)^(-1/2), and with nodes that far apart the error is near
 * 1e-8. A fixed Gauss-Hermite rule would fall between the peaks of large clusters.
 */
record Quadrature(double[] nodes, double[] logWeights) {
  private static final double REACH = 6.5;

  static Quadrature of(double sigma, int largestCluster) {
    if (largestCluster < 2) {
      // Lone units say nothing of a cluster effect.
      return new Quadrature(new double[1], new double[1]);
    }
    double spacing = 1 / Math.sqrt(1 + sigma * sigma * Math.max(4, largestCluster) / 4);
    int half = (int) Math.ceil(REACH / spacing);
    double[] nodes = IntStream.rangeClosed(-half, half).mapToDouble(q -> q * spacing).toArray();
    double logScale = Math.log(spacing / Math.sqrt(2 * Math.PI));
    return new Quadrature(nodes, Arrays.stream(nodes).map(z -> logScale - z * z / 2).toArray());
  }

  /** Returns exp(sigma z) at each node. */
  double[] oddsRatios(double sigma) {
    return Arrays.stream(nodes).map(z -> Math.exp(sigma * z)).toArray();
  }

  /** Replaces logarithms by shares that sum to one, and returns the log of the former sum. */
  static double normalise(double[] logs) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      largest = Math.max(largest, log);
    }
    double sum = 0;
    for (int q = 0; q < logs.length; q++) {
      logs[q] = Math.exp(logs[q] - largest);
      sum += logs[q];
    }
    for (int q = 0; q < logs.length; q++) {
      logs[q] /= sum;
    }
    return largest + Math.log(sum);
  }
}
