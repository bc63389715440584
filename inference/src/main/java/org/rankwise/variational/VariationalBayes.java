package org.rankwise.variational;

import java.util.ArrayList;
import java.util.List;
import org.rankwise.core.check.Checks;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.problem.EngineFamily;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Engine;
import org.rankwise.fit.Progress;
import org.rankwise.model.Model;
import org.rankwise.recipe.linked.ModuleStart;
import org.rankwise.variational.meanfield.CoordinateAscent;

/**
 * Mean-field variational Bayes on the observed cells, for normal and normal-factor priors. It
 * maximises the bound E_q log p(y, theta) - E_q log q(theta) over factorised q. Learned scales and
 * noise variances are point estimates, and a factor stays only while it raises the bound.
 * Immutable: each option returns a changed copy.
 */
public final class VariationalBayes implements Engine {
  private final long seed;
  private final double tolerance;
  private final int maxCycles;
  private final Progress progress;

  private VariationalBayes(long seed, double tolerance, int maxCycles, Progress progress) {
    this.seed = seed;
    this.tolerance = tolerance;
    this.maxCycles = maxCycles;
    this.progress = progress;
  }

  /** Returns the engine with its default options. */
  public static VariationalBayes meanField() {
    return new VariationalBayes(1, 1e-6, 5000, Progress.none());
  }

  /** Sets the seed of the factors' random starts and of the draws; the default is 1. */
  public VariationalBayes seed(long newSeed) {
    return new VariationalBayes(newSeed, tolerance, maxCycles, progress);
  }

  /**
   * Sets the gain per observation, in nats, below which a cycle ends the fit; the default is 1e-6.
   */
  public VariationalBayes tolerance(double nats) {
    return new VariationalBayes(seed, Checks.positive("The tolerance", nats), maxCycles, progress);
  }

  /** Caps the cycles over all parameters; the default is 5000. */
  public VariationalBayes maxIterations(int count) {
    return new VariationalBayes(
        seed, tolerance, Checks.atLeast("The cap on cycles", 1, count), progress);
  }

  /** Sets a listener, which may also cancel the fit. */
  public VariationalBayes progress(Progress listener) {
    return new VariationalBayes(seed, tolerance, maxCycles, listener);
  }

  /** Fits a model, or refuses and names the engines that can. */
  @Override
  public Approximation fit(Model given) {
    Model model = EngineFamily.VARIATIONAL.resolve(given);
    EngineFamily.VARIATIONAL.require(model, "vb");
    long start = System.nanoTime();
    Problem problem = Problem.of(model);
    CoordinateAscent ascent = new CoordinateAscent(problem, Rng.stream(seed));
    ModuleStart.of(model, progress).ifPresent(ascent::startAt);
    boolean converged = ascent.run(tolerance, maxCycles, progress);
    List<Draw> draws = ascent.draws();
    List<String> warnings = new ArrayList<>(problem.warnings());
    if (!converged) {
      warnings.add(
          "The variational bound was still rising after "
              + maxCycles
              + " cycles. Allow more, or use Gibbs.");
    }
    return new ApproximateFit(
        model,
        new Outcome("vb", converged, (System.nanoTime() - start) / 1e9, List.copyOf(warnings)),
        draws,
        ascent.bounds());
  }
}
