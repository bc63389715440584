package org.rankwise.mcmc.kernel;

import org.rankwise.core.random.Rng;
import org.rankwise.density.LogDensity;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/**
 * A gradient kernel with its warm-up. The step size adapts throughout. The metric is re-estimated
 * over windows that double in length, and the last 15% of warm-up tunes the step size to the final
 * metric.
 */
public final class AdaptiveSampler {
  private static final int FIRST_WINDOW = 16;
  private static final double METRIC_SHARE = 0.85;

  /** Trajectories, as opposed to Langevin steps, after which a window has seen the whole target. */
  private static final int EXPLORED = 150;

  private final Dynamics dynamics;
  private final Kernel warmUpKernel;
  private final Kernel kernel;
  private final Tuning tuning;
  private final Point current;
  private final Rng rng;
  private final StepSizeTuner tuner;
  private MetricEstimator estimator;
  private int trajectoriesInWindow;

  /** Prepares a chain. The two kernels differ only for LMC, which warms up as MALA. */
  public AdaptiveSampler(
      LogDensity density,
      double[] start,
      Kernel warmUpKernel,
      Kernel kernel,
      Tuning tuning,
      Rng rng) {
    this.warmUpKernel = warmUpKernel;
    this.kernel = kernel;
    this.tuning = tuning;
    this.rng = rng;
    dynamics = new Dynamics(density);
    current = dynamics.pointAt(start);
    tuner = new StepSizeTuner(tuning.targetAcceptance(), tuning.stiffness(), searchStepSize(1));
    estimator = new MetricEstimator(start.length, tuning.denseMetric());
  }

  /** Returns the chain's current point. */
  public Point current() {
    return current;
  }

  /** Puts the chain at a position, and keeps its tuning. */
  public void moveTo(double[] position) {
    current.copyFrom(dynamics.pointAt(position));
  }

  /** Makes warm-up transition number {@code iteration} of {@code total}. */
  public void warmUp(int iteration, int total) {
    Transition transition =
        warmUpKernel.step(dynamics, current, tuning.fixedStep().orElse(tuner.trial()), rng);
    tuner.observe(transition.acceptance());
    trajectoriesInWindow += transition.leapfrogs() > 1 ? 1 : 0;
    if (!tuning.adaptMetric()) {
      return;
    }
    estimator.add(current);
    if (endsWindow(iteration + 1, total)) {
      estimator
          .estimate(trajectoriesInWindow > EXPLORED)
          .ifPresent(metric -> dynamics.setWhitening(metric, current));
      estimator = new MetricEstimator(current.position.length, tuning.denseMetric());
      trajectoriesInWindow = 0;
      tuner.restart(searchStepSize(tuner.settled()));
    }
  }

  /** Makes one transition with the tuning frozen. */
  public Transition advance() {
    return kernel.step(dynamics, current, tuning.fixedStep().orElse(tuner.settled()), rng);
  }

  /** Saves or restores the chain and all that warm-up has learned. */
  public void saveOrRestore(Checkpoint checkpoint) {
    checkpoint.stream(rng);
    current.saveOrRestore(checkpoint);
    dynamics.saveOrRestore(checkpoint);
    tuner.saveOrRestore(checkpoint);
    estimator.saveOrRestore(checkpoint);
    trajectoriesInWindow = checkpoint.count(trajectoriesInWindow);
  }

  private static boolean endsWindow(int done, int total) {
    for (int end = (int) (METRIC_SHARE * total); end >= FIRST_WINDOW; end /= 2) {
      if (end == done) {
        return true;
      }
    }
    return false;
  }

  /** Doubles or halves a guess until one leapfrog step's acceptance crosses 0.8. */
  private double searchStepSize(double guess) {
    rng.fillNormal(current.momentum);
    double step = guess;
    boolean growing = isSafe(step);
    for (int tries = 0; tries < 100; tries++) {
      double next = growing ? step * 2 : step / 2;
      if (isSafe(next) != growing) {
        return Math.min(step, next);
      }
      step = next;
    }
    return guess;
  }

  private boolean isSafe(double step) {
    Point trial = new Point(current.position.length);
    trial.copyFrom(current);
    dynamics.leapfrog(trial, step);
    return current.energy() - trial.energy() > Math.log(0.8);
  }
}
