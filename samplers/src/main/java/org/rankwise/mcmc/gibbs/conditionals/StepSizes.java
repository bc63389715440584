package org.rankwise.mcmc.gibbs.conditionals;

import java.util.Arrays;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/** A step size for each of many Metropolis moves, tuned during warm-up and then left alone. */
public final class StepSizes {
  private static final double GAIN = 0.2;
  private static final double LEAST_LOG = -12;

  private final double first;
  private final double largest;
  private final double target;
  private double[] logs = new double[0];

  public StepSizes(double first, double largest, double targetAcceptance) {
    this.first = first;
    this.largest = largest;
    target = targetAcceptance;
  }

  /** Makes room for this many moves. */
  public void reserve(int count) {
    int had = logs.length;
    if (count > had) {
      logs = Arrays.copyOf(logs, count);
      Arrays.fill(logs, had, count, Math.log(first));
    }
  }

  /** Returns a step. Now and then it is far shorter, which frees a chain that has strayed. */
  public double draw(int move, Rng rng) {
    double uniform = rng.nextDouble();
    return Math.exp(logs[move]) * (uniform < 0.05 ? 0.02 + 10 * uniform : 0.7 + 0.3 * uniform);
  }

  /** Decides on a proposal, and learns from it during warm-up. NaN is a rejection. */
  public boolean accepts(int move, double logRatio, boolean warmingUp, Rng rng) {
    if (warmingUp) {
      double acceptance = Double.isNaN(logRatio) ? 0 : Math.exp(Math.min(0, logRatio));
      logs[move] =
          Math.max(
              LEAST_LOG, Math.min(Math.log(largest), logs[move] + GAIN * (acceptance - target)));
    }
    return Math.log(rng.nextDouble()) < logRatio;
  }

  public void saveOrRestore(Checkpoint checkpoint) {
    logs = checkpoint.array(logs);
  }
}
