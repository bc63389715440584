package org.rankwise.compare;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.diagnostics.Diagnostics;
import org.rankwise.diagnostics.split.SplitChains;

/**
 * The draws for one observation's leave-one-out density, chain after chain, ready for importance
 * sampling.
 *
 * @param logDensities the log density that each draw gives the observation
 * @param logFactors the log of the factor that the observation brings to the posterior, which
 *     differs from the density only if the observation has a weight
 */
record HeldOut(double[] logDensities, double[] logFactors) {
  static HeldOut weighted(double[] logDensities, double weight) {
    return new HeldOut(
        logDensities, Arrays.stream(logDensities).map(log -> weight * log).toArray());
  }

  /** Returns the log of the mean density. */
  double logMeanDensity() {
    return LogSum.of(logDensities) - Math.log(logDensities.length);
  }

  /** Estimates the observation's held-out log density; {@code fitted} is its in-sample one. */
  Loo.Point estimate(int chains, double fitted) {
    int count = logDensities.length;
    double efficiency = efficiency(chains);
    ParetoSmoothing smoothed =
        ParetoSmoothing.of(Arrays.stream(logFactors).map(log -> -log).toArray(), efficiency);
    LogSum predicted = new LogSum();
    double squares = 0;
    double covariance = 0;
    double meanDensity = StatUtils.sum(logDensities) / count;
    double meanFactor = StatUtils.sum(logFactors) / count;
    for (int s = 0; s < count; s++) {
      predicted.add(smoothed.logWeights()[s] + logDensities[s]);
      squares += Math.exp(2 * smoothed.logWeights()[s]);
      covariance += (logDensities[s] - meanDensity) * (logFactors[s] - meanFactor) / (count - 1);
    }
    return new Loo.Point(
        fitted,
        predicted.value(),
        logMeanDensity() - covariance,
        smoothed.shape(),
        efficiency / squares);
  }

  /** The effective number of the factors over their number, or 1 if the chains cannot tell. */
  private double efficiency(int chains) {
    int length = logFactors.length / chains;
    double top = StatUtils.max(logFactors);
    double[][] factors = new double[chains][length];
    for (int s = 0; s < logFactors.length; s++) {
      factors[s / length][s % length] = Math.exp(logFactors[s] - top);
    }
    double efficiency =
        Diagnostics.statusOf(factors) == Diagnostics.Status.DEFINED
            ? SplitChains.unsplit(factors).effectiveSize() / logFactors.length
            : Double.NaN;
    return efficiency > 0 ? efficiency : 1;
  }
}
