package org.rankwise.mcmc;

import java.util.List;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.diagnostics.Diagnostics;
import org.rankwise.mcmc.chain.Monitored;
import org.rankwise.mcmc.chain.Trace;

/**
 * The draws of a run's monitored quantities, thinned evenly if the run was long.
 *
 * <p>Not for users to implement: a later release may add methods.
 */
public interface Samples {
  /**
   * Judges draws from any sampler by the rule of {@link #converged}.
   *
   * @param chains for each chain the same number of draws, each with a value for every quantity
   * @param iterations each chain's sampling iterations, before any thinning
   */
  static Samples of(
      List<String> quantities, List<List<double[]>> chains, int warmup, int iterations) {
    int kept = chains.isEmpty() ? 0 : chains.get(0).size();
    if (kept == 0
        || quantities.isEmpty()
        || chains.stream().anyMatch(chain -> chain.size() != kept)
        || chains.stream()
            .flatMap(List::stream)
            .anyMatch(draw -> draw.length != quantities.size())) {
      throw new BadInputException(
          "Give every chain the same number of draws, at least one, each with a value for every quantity.");
    }
    Trace trace =
        new Trace(
            chains.stream().map(chain -> chain.stream().map(double[]::clone).toList()).toList());
    return RunSamples.of(
        Monitored.judged(
            List.copyOf(quantities),
            trace,
            Checks.atLeast("The warm-up", 0, warmup),
            Checks.atLeast("The number of iterations", kept, iterations)),
        List.of());
  }

  /** Returns the quantities' names. */
  List<String> quantities();

  /** Returns one quantity's draws, by chain and then iteration. */
  double[][] draws(int quantity);

  /** Returns one quantity's diagnostics. */
  default Diagnostics diagnostics(int quantity) {
    return Diagnostics.of(draws(quantity));
  }

  /**
   * Tells whether 99% of the quantities have R-hat at most 1.01 and bulk ESS at least 400, and none
   * has R-hat above 1.05.
   */
  boolean converged();

  /** Returns the largest R-hat, or NaN if there were too few draws or the chains never moved. */
  double maxRhat();

  /** Returns the smallest bulk effective sample size, or NaN in the same cases. */
  double minEssBulk();

  /** Returns the warm-up iterations of each chain. */
  int warmup();

  /** Returns the sampling iterations of each chain, before any thinning. */
  int iterations();

  /** Returns the number of divergent transitions after warm-up. */
  int divergences();

  /** Returns what the user should know about the run. */
  List<String> warnings();
}
