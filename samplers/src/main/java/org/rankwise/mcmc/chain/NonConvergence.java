package org.rankwise.mcmc.chain;

import java.util.Optional;
import java.util.stream.Stream;

/** Why chains have not converged, each with advice that names no option. */
public enum NonConvergence {
  /** The chains roughly agree, or are too short to tell. */
  TOO_SHORT("Run more draws."),
  /** The chains disagree, and most on a noise sd. */
  NOISE_UNIDENTIFIED(
      "The chains disagree on a noise sd, which a longer run is unlikely to mend: factors can stand in for the noise of a variable that others nearly determine. Leave out such a variable, or lower the rank."),
  /** The chains disagree on the mean. */
  SEVERAL_MODES(
      "The chains disagree, which a longer run is unlikely to mend: they have not left their starts, or sit in different modes. Look for outliers and duplicates, lengthen the warm-up, or lower the rank.");

  /** Chains this far apart disagree, however short they are. */
  private static final double FAR_APART = 1.5;

  /** Chains no farther apart than this are merely short, however long they are. */
  private static final double NEAR = 1.1;

  /** Between the two, chains that mix have R-hat - 1 well under this over the draws. */
  private static final double SLOWEST_MIXING = 200;

  private final String advice;

  NonConvergence(String advice) {
    this.advice = advice;
  }

  static NonConvergence of(double maxRhat, String worstName, int draws) {
    if (!(maxRhat > Math.max(NEAR, Math.min(FAR_APART, 1 + SLOWEST_MIXING / draws)))) {
      return TOO_SHORT;
    }
    return worstName.startsWith("sigma") ? NOISE_UNIDENTIFIED : SEVERAL_MODES;
  }

  /** Returns the cause whose advice ends a warning, if one does. */
  public static Optional<NonConvergence> endOf(String warning) {
    return Stream.of(values()).filter(cause -> warning.endsWith(cause.advice)).findFirst();
  }

  /** Returns what to do. */
  public String advice() {
    return advice;
  }
}
