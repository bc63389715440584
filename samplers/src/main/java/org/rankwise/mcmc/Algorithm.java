package org.rankwise.mcmc;

import java.util.Locale;
import org.rankwise.core.problem.EngineFamily;
import org.rankwise.mcmc.kernel.Hamiltonian;
import org.rankwise.mcmc.kernel.Kernel;
import org.rankwise.mcmc.kernel.Nuts;

/** The four samplers and their default run lengths. */
enum Algorithm {
  GIBBS(300, 16_000, Double.NaN),
  NUTS(500, 8000, 0.8),
  MALA(2000, 128_000, 0.574),
  // LMC's bias grows with its step, so it is tuned as a cautious MALA.
  LMC(2000, 128_000, 0.9);

  private static final int MAX_TREE_DEPTH = 10;

  final int warmup;
  final int maxDraws;
  final double targetAcceptance;

  Algorithm(int warmup, int maxDraws, double targetAcceptance) {
    this.warmup = warmup;
    this.maxDraws = maxDraws;
    this.targetAcceptance = targetAcceptance;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the stiffness of step-size tuning; a Langevin step's acceptance is much noisier. */
  double stiffness() {
    return this == NUTS ? 0.1 : 0.3;
  }

  Kernel kernel(int dimension, boolean warmingUp) {
    if (this == NUTS) {
      return new Nuts(dimension, MAX_TREE_DEPTH);
    }
    return this == LMC && !warmingUp
        ? Hamiltonian.unadjusted(dimension)
        : Hamiltonian.adjusted(dimension, 1);
  }

  EngineFamily family() {
    return this == GIBBS ? EngineFamily.GIBBS : EngineFamily.GRADIENT;
  }
}
