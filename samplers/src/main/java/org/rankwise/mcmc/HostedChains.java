package org.rankwise.mcmc;

import java.util.List;
import java.util.function.UnaryOperator;
import org.rankwise.core.check.Checks;
import org.rankwise.model.Model;

/**
 * Runs a sampler's chains in other processes, with the draws of a local run. Each chain leaves as a
 * request and returns as an answer: after the warm-up, at each try of the stopping rule, and for
 * checkpoints. These bytes serve only the release that wrote them.
 */
public final class HostedChains {
  private HostedChains() {}

  /**
   * Returns what {@code sampler.fit(model)} would. The listener, sink and checkpoints act here.
   *
   * @param host returns the {@link #answer} to each request, in order
   */
  public static Posterior fit(Mcmc sampler, Model model, UnaryOperator<List<byte[]>> host) {
    Settings hosted = sampler.settings().copy();
    hosted.host = host;
    return ModelRun.of(model, hosted).fit();
  }

  /** Moves one chain as a request asks. Refuses a sampler or model other than that of the fit. */
  public static byte[] answer(Mcmc sampler, Model model, byte[] request, int threads) {
    return ModelRun.of(model, sampler.settings())
        .answer(request, Checks.atLeast("The number of threads", 1, threads));
  }
}
