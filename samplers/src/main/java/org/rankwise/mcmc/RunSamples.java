package org.rankwise.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rankwise.mcmc.chain.Monitored;

/** The public view of a finished run. */
record RunSamples(
    Monitored run, int divergences, int truncations, int nanRejections, boolean wrongGradient)
    implements Samples {
  /** Fewer rejections in a row can be chance. */
  private static final int STUCK_DRAWS = 20;

  /** Sums the troubles of the gradient chains behind a run, if it had any. */
  static RunSamples of(Monitored run, List<GradientChain> chains) {
    return new RunSamples(
        run,
        chains.stream().mapToInt(GradientChain::divergences).sum(),
        chains.stream().mapToInt(GradientChain::truncations).sum(),
        chains.stream().mapToInt(GradientChain::nanRejections).sum(),
        chains.stream().anyMatch(GradientChain::hasWrongGradient));
  }

  @Override
  public List<String> quantities() {
    return run.quantities();
  }

  @Override
  public int warmup() {
    return run.warmup();
  }

  @Override
  public double[][] draws(int quantity) {
    return run.trace().of(quantity);
  }

  @Override
  public boolean converged() {
    return run.verdict().converged();
  }

  @Override
  public double maxRhat() {
    return run.verdict().maxRhat();
  }

  @Override
  public double minEssBulk() {
    return run.verdict().minEssBulk();
  }

  @Override
  public int iterations() {
    return run.iterations();
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (wrongGradient) {
      warnings.add(
          "The gradient is not the derivative of the log density, so the chains mix badly. Find the fault with GradientCheck.");
    }
    if (!converged() && hasStuckChain()) {
      warnings.add(
          "A chain never moved, so its draws say nothing and more of them will not help. Check the log density and its gradient, and any fixed step size.");
    } else {
      run.warning().ifPresent(warnings::add);
    }
    if (divergences > 0) {
      warnings.add(
          divergences
              + " transitions diverged, so part of the posterior may be missed. Use Gibbs, or raise the target acceptance.");
    }
    if (nanRejections > 0) {
      warnings.add(
          nanRejections
              + " transitions met a density or gradient of NaN, and rejected that point. Unless such points are impossible, correct the density.");
    }
    if (truncations > 0) {
      warnings.add(
          truncations
              + " trajectories were cut at the maximum tree depth. This costs speed, not accuracy.");
    }
    return List.copyOf(warnings);
  }

  private boolean hasStuckChain() {
    return run.trace().chains().stream()
        .anyMatch(
            chain ->
                chain.size() >= STUCK_DRAWS
                    && chain.stream().allMatch(draw -> Arrays.equals(draw, chain.get(0))));
  }
}
