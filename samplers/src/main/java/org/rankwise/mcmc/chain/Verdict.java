package org.rankwise.mcmc.chain;

import java.util.Locale;

/**
 * The stopping rule's finding over all monitored quantities that are not fixed.
 *
 * @param worst the quantity with the largest R-hat
 * @param failing how many quantities miss the bar on R-hat or on effective size
 */
public record Verdict(
    boolean converged, double maxRhat, double minEssBulk, int worst, int failing, int judged) {
  /** Says in one line why the run has not converged, and what to do. */
  public String explain(String worstName, int draws) {
    if (Double.isNaN(maxRhat)) {
      return "Convergence cannot be judged: the chains made too few draws or never moved. "
          + NonConvergence.TOO_SHORT.advice();
    }
    return String.format(
        Locale.ROOT,
        "Not converged after %d draws a chain: %d of %d monitored quantities miss R-hat 1.01 or ESS 400; the largest R-hat is %.3f, for %s. %s",
        draws,
        failing,
        judged,
        maxRhat,
        worstName,
        NonConvergence.of(maxRhat, worstName, draws).advice());
  }
}
