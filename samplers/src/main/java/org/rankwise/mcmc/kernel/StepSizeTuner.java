package org.rankwise.mcmc.kernel;

import org.rankwise.mcmc.checkpoint.Checkpoint;

/** Dual averaging of the log step size towards a target acceptance (Hoffman and Gelman 2014). */
public final class StepSizeTuner {
  private static final double DELAY = 10;
  private static final double DECAY = 0.75;

  private final double target;
  private final double stiffness;
  private double anchor;
  private double count;
  private double meanShortfall;
  private double logStep;
  private double meanLogStep;

  /**
   * Starts from a step size. A larger {@code stiffness}, the paper's gamma, swings less, which
   * suits kernels whose acceptance is one noisy number a step.
   */
  public StepSizeTuner(double target, double stiffness, double start) {
    this.target = target;
    this.stiffness = stiffness;
    restart(start);
  }

  void restart(double start) {
    anchor = Math.log(2 * start);
    count = 0;
    meanShortfall = 0;
    logStep = Math.log(start);
    meanLogStep = logStep;
  }

  /** Takes in one transition's acceptance probability. */
  public void observe(double acceptance) {
    count++;
    meanShortfall += (target - acceptance - meanShortfall) / (count + DELAY);
    logStep = anchor - Math.sqrt(count) / stiffness * meanShortfall;
    meanLogStep += (logStep - meanLogStep) * Math.pow(count, -DECAY);
  }

  /** Returns the step size to try next during warm-up. */
  public double trial() {
    return Math.exp(logStep);
  }

  /** Returns the averaged step size, for use after warm-up. */
  public double settled() {
    return Math.exp(meanLogStep);
  }

  /** Saves or restores the tuner. */
  public void saveOrRestore(Checkpoint checkpoint) {
    anchor = checkpoint.number(anchor);
    count = checkpoint.number(count);
    meanShortfall = checkpoint.number(meanShortfall);
    logStep = checkpoint.number(logStep);
    meanLogStep = checkpoint.number(meanLogStep);
  }
}
