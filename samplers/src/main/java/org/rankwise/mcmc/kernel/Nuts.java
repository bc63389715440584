package org.rankwise.mcmc.kernel;

import java.util.stream.Stream;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;

/**
 * The multinomial No-U-Turn sampler (Betancourt 2017). A trajectory doubles in a random direction
 * until its summed momentum rho points against the momentum at either end.
 */
public final class Nuts implements Kernel {

  private final int maxDepth;
  private final Point forward;
  private final Point backward;
  private final Tree whole;
  // One scratch tree per depth, so that building a trajectory allocates nothing.
  private final Tree[] scratch;
  private final double[] bridge;
  private double startEnergy;
  private double acceptanceSum;
  private int leapfrogs;
  private boolean divergent;

  /** A run of points, from {@code first} to {@code last} in the order of their making. */
  private static final class Tree {
    final Point sample;
    final double[] rho;
    double[] first;
    double[] last;
    double logWeight;

    Tree(int dimension) {
      sample = new Point(dimension);
      rho = new double[dimension];
      first = new double[dimension];
      last = new double[dimension];
    }

    void reset(Point only, double weight) {
      sample.copyFrom(only);
      System.arraycopy(only.momentum, 0, rho, 0, rho.length);
      System.arraycopy(only.momentum, 0, first, 0, rho.length);
      System.arraycopy(only.momentum, 0, last, 0, rho.length);
      logWeight = weight;
    }

    void reverse() {
      double[] oldFirst = first;
      first = last;
      last = oldFirst;
    }
  }

  /** Makes a kernel whose trajectories take fewer than 2^maxDepth steps. */
  public Nuts(int dimension, int maxDepth) {
    this.maxDepth = maxDepth;
    forward = new Point(dimension);
    backward = new Point(dimension);
    whole = new Tree(dimension);
    scratch = Stream.generate(() -> new Tree(dimension)).limit(maxDepth).toArray(Tree[]::new);
    bridge = new double[dimension];
  }

  @Override
  public Transition step(Dynamics dynamics, Point current, double stepSize, Rng rng) {

    rng.fillNormal(current.momentum);
    startEnergy = current.energy();
    acceptanceSum = 0;
    leapfrogs = 0;
    divergent = false;
    forward.copyFrom(current);
    backward.copyFrom(current);
    whole.reset(current, 0);
    boolean lastIsForward = true;
    boolean open = true;
    int depth = 0;
    while (open && depth < maxDepth) {
      boolean goForward = rng.nextBoolean();
      if (goForward != lastIsForward) {
        whole.reverse();
        lastIsForward = goForward;
      }
      Tree extension = scratch[depth];
      open =
          build(
              dynamics,
              goForward ? forward : backward,
              goForward ? stepSize : -stepSize,
              depth,
              extension,
              rng);
      if (open) {
        depth++;
        // Favouring the new half moves further and still leaves the target invariant.
        if (rng.nextDouble() < Math.exp(extension.logWeight - whole.logWeight)) {
          whole.sample.copyFrom(extension.sample);
        }
        open = join(whole, extension, depth == 1);
      }
    }
    current.copyFrom(whole.sample);
    return new Transition(
        acceptanceSum / leapfrogs, stepSize, depth, leapfrogs, divergent, open, current.energy());
  }

  /** Fills {@code tree} with 2^depth steps from the tip; false on a divergence or a U-turn. */
  private boolean build(Dynamics dynamics, Point tip, double step, int depth, Tree tree, Rng rng) {
    if (depth == 0) {
      dynamics.leapfrog(tip, step);
      leapfrogs++;
      double error = tip.energy() - startEnergy;
      acceptanceSum += Math.min(1, Math.exp(-error));
      divergent = error > Transition.DIVERGENCE;
      tree.reset(tip, -error);
      return !divergent;
    }
    Tree second = scratch[depth - 1];
    if (!build(dynamics, tip, step, depth - 1, tree, rng)
        || !build(dynamics, tip, step, depth - 1, second, rng)) {
      return false;
    }
    if (rng.nextDouble() * (1 + Math.exp(tree.logWeight - second.logWeight)) < 1) {
      tree.sample.copyFrom(second.sample);
    }
    return join(tree, second, depth == 1);
  }

  /** Appends {@code next} to {@code tree}; false if the joined run has turned back on itself. */
  private boolean join(Tree tree, Tree next, boolean singles) {
    // Each half plus the nearest point of the other: these catch turns that the whole run hides.
    // For two single points all three checks are the same.
    boolean open =
        advances(tree.rho, next.rho, tree.first, next.last)
            && (singles
                || (advances(tree.rho, next.first, tree.first, next.first)
                    && advances(next.rho, tree.last, tree.last, next.last)));
    for (int k = 0; k < bridge.length; k++) {
      tree.rho[k] += next.rho[k];
    }
    System.arraycopy(next.last, 0, tree.last, 0, bridge.length);
    double larger = Math.max(tree.logWeight, next.logWeight);
    tree.logWeight = larger + Math.log1p(Math.exp(-Math.abs(tree.logWeight - next.logWeight)));
    return open;
  }

  private boolean advances(double[] rho, double[] more, double[] oneEnd, double[] otherEnd) {
    for (int k = 0; k < bridge.length; k++) {
      bridge[k] = rho[k] + more[k];
    }
    return Matrices.dot(bridge, oneEnd) > 0 && Matrices.dot(bridge, otherEnd) > 0;
  }
}
