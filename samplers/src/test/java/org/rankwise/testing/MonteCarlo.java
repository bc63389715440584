package org.rankwise.testing;

import java.util.Arrays;
import java.util.stream.Stream;
import org.rankwise.diagnostics.Diagnostics;

/** Compares draws with reference moments, in units of Monte Carlo error. */
public final class MonteCarlo {
  private MonteCarlo() {}

  /** Returns the standardised difference of the draws' mean from a reference with its own error. */
  public static double meanScore(double[][] draws, double mean, double error) {
    Diagnostics own = Diagnostics.of(draws);
    return (own.mean() - mean) / Math.hypot(own.mcseMean(), error);
  }

  /** Returns the same for the sd, whose error follows from that of the mean squared deviation. */
  public static double sdScore(double[][] draws, double sd, double error) {
    Diagnostics own = Diagnostics.of(draws);
    double[][] squares =
        Stream.of(draws)
            .map(chain -> Arrays.stream(chain).map(x -> Math.pow(x - own.mean(), 2)).toArray())
            .toArray(double[][]::new);
    return (own.sd() - sd) / Math.hypot(Diagnostics.of(squares).mcseMean() / (2 * own.sd()), error);
  }
}
