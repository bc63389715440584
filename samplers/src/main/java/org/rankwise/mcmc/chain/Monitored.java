package org.rankwise.mcmc.chain;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The monitored draws of a finished run, and the stopping rule's verdict on them.
 *
 * @param iterations each chain's sampling iterations, before any thinning
 */
public record Monitored(
    List<String> quantities, Trace trace, Verdict verdict, int warmup, int iterations) {
  /** Judges draws that were made elsewhere. */
  public static Monitored judged(List<String> quantities, Trace trace, int warmup, int iterations) {
    Verdict verdict = new StoppingRule(1).judge(trace, true).orElseThrow();
    return new Monitored(quantities, trace, verdict, warmup, iterations);
  }

  /** Says why the run has not converged, and what to do, unless it has. */
  public Optional<String> warning() {
    return verdict.converged()
        ? Optional.empty()
        : Optional.of(verdict.explain(quantities.get(verdict.worst()), iterations));
  }

  /** Returns all chains' draws of the quantity with this name. */
  public double[] pooled(String name) {
    return Arrays.stream(trace.of(quantities.indexOf(name)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
