package org.rankwise.mcmc.kernel;

import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;

/**
 * Hamiltonian Monte Carlo with a fixed number of leapfrog steps. One step of size e is the Langevin
 * move x + h gradient + sqrt(2 h) noise with h = e^2 / 2: MALA if it is adjusted, and LMC if not.
 */
public final class Hamiltonian implements Kernel {
  private final int leapfrogs;
  private final boolean adjusted;
  private final Point proposal;

  private Hamiltonian(int dimension, int leapfrogs, boolean adjusted) {
    this.leapfrogs = leapfrogs;
    this.adjusted = adjusted;
    proposal = new Point(dimension);
  }

  /** Returns the kernel that accepts or rejects the end of each trajectory. */
  public static Kernel adjusted(int dimension, int leapfrogs) {
    return new Hamiltonian(dimension, leapfrogs, true);
  }

  /** Returns the Langevin move with no correction, whose target is biased by the step size. */
  public static Kernel unadjusted(int dimension) {
    return new Hamiltonian(dimension, 1, false);
  }

  @Override
  public Transition step(Dynamics dynamics, Point current, double stepSize, Rng rng) {
    rng.fillNormal(current.momentum);
    double start = current.energy();
    proposal.copyFrom(current);
    double error = 0;
    int taken = 0;
    while (taken < leapfrogs && error < Double.POSITIVE_INFINITY) {
      dynamics.leapfrog(proposal, stepSize);
      error = proposal.energy() - start;
      taken++;
    }
    if (!adjusted && error == Double.POSITIVE_INFINITY) {
      throw new BadInputException(
          "LMC left the region where the density is finite. Use a smaller step size, or MALA.");
    }
    double acceptance = Math.min(1, Math.exp(-error));
    if (!adjusted || rng.nextDouble() < acceptance) {
      current.copyFrom(proposal);
    }
    return new Transition(
        acceptance, stepSize, 0, taken, error > Transition.DIVERGENCE, false, current.energy());
  }
}
