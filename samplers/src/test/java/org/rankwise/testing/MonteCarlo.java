package org.rankwise.testing;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.diagnostics.split.SplitChains;

/** Compares draws with reference moments, in units of Monte Carlo error. */
public final class MonteCarlo {
  private MonteCarlo() {}

  /** Returns the standardised difference of the draws' mean from a reference with its own error. */
  public static double meanScore(double[][] draws, double mean, double error) {
    return (StatUtils.mean(SplitChains.pool(draws)) - mean) / Math.hypot(errorOfMean(draws), error);
  }

  /** Returns the same for the sd, whose error follows from that of the mean squared deviation. */
  public static double sdScore(double[][] draws, double sd, double error) {
    double[] pooled = SplitChains.pool(draws);
    double mean = StatUtils.mean(pooled);
    double own = Math.sqrt(StatUtils.variance(pooled, mean));
    double[][] squares =
        Stream.of(draws)
            .map(chain -> Arrays.stream(chain).map(x -> (x - mean) * (x - mean)).toArray())
            .toArray(double[][]::new);
    return (own - sd) / Math.hypot(errorOfMean(squares) / (2 * own), error);
  }

  private static double errorOfMean(double[][] draws) {
    return Math.sqrt(
        StatUtils.variance(SplitChains.pool(draws)) / SplitChains.of(draws).effectiveSize());
  }
}
