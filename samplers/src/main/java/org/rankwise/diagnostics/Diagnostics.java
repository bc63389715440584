package org.rankwise.diagnostics;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.data.BadInputException;
import org.rankwise.diagnostics.split.SplitChains;

/**
 * One quantity's diagnostics, as defined by Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).
 *
 * <p>Not for users to construct: a later release may add components.
 *
 * @param rhat the larger of the rank-normalised split R-hats of the draws and of their distance
 *     from the median
 * @param rhatBasic the split R-hat of the raw draws
 * @param essBulk the effective sample size of the rank-normalised draws
 * @param essTail the smaller effective sample size of the 5% and 95% quantiles
 * @param essMean the effective sample size of the raw draws
 * @param mcseMean the Monte Carlo standard error of the mean
 * @param status why the diagnostics are NaN, if they are
 */
public record Diagnostics(
    double mean,
    double sd,
    double rhat,
    double rhatBasic,
    double essBulk,
    double essTail,
    double essMean,
    double mcseMean,
    Status status) {
  /** Whether diagnostics exist for a quantity. */
  public enum Status {
    /** They do. */
    DEFINED,
    /** Every draw of every chain has one value. */
    FIXED,
    /** No chain ever moved, and they disagree. */
    STUCK,
    /** A chain has fewer than six draws. */
    TOO_FEW_DRAWS,
    /** A draw is NaN or infinite. */
    NOT_FINITE
  }

  /** Diagnoses {@code draws[chain][iteration]}. The chains must be equally long. */
  public static Diagnostics of(double[][] draws) {
    double[] pooled = SplitChains.pool(draws);
    double mean = StatUtils.mean(pooled);
    double sd = Math.sqrt(StatUtils.variance(pooled, mean));
    Status status = statusOf(draws);
    if (status != Status.DEFINED) {
      double none = Double.NaN;
      return new Diagnostics(mean, sd, none, none, none, none, none, none, status);
    }
    SplitChains split = SplitChains.of(draws);
    SplitChains ranked = split.rankNormalised();
    double essMean = split.effectiveSize();
    return new Diagnostics(
        mean,
        sd,
        split.rhat(ranked),
        split.basicRhat(),
        ranked.effectiveSize(),
        split.tailSize(),
        essMean,
        sd / Math.sqrt(essMean),
        status);
  }

  /** Tells whether {@link #of} would find diagnostics for these draws, or why not. */
  public static Status statusOf(double[][] draws) {
    if (draws.length == 0
        || Arrays.stream(draws).anyMatch(chain -> chain.length != draws[0].length)) {
      throw new BadInputException("Diagnostics need one or more chains of equal length.");
    }
    if (draws[0].length < 6) {
      return Status.TOO_FEW_DRAWS;
    }
    boolean moved = false;
    boolean disagree = false;
    for (double[] chain : draws) {
      disagree |= chain[0] != draws[0][0];
      for (double value : chain) {
        if (!Double.isFinite(value)) {
          return Status.NOT_FINITE;
        }
        moved |= value != chain[0];
      }
    }
    if (moved) {
      return Status.DEFINED;
    }
    return disagree ? Status.STUCK : Status.FIXED;
  }
}
