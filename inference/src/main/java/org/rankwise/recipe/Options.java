package org.rankwise.recipe;

import org.rankwise.mode.PosteriorMode;

/** A recipe's name and settings. */
record Options(String name, PosteriorMode solver, int folds, long seed, int threads) {
  /** Returns the engine for fits that only lead to the last one. */
  PosteriorMode roughSolver() {
    return solver.tolerance(1e-3);
  }
}
