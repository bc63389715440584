package org.rankwise.mode;

/** Reaches the MAP engine's package-private switch, which the class path allows. */
public final class Baselines {
  private Baselines() {}

  /** Returns the same engine with a full SVD in every step. */
  public static PosteriorMode withFullDecompositions(PosteriorMode solver) {
    return solver.fullDecompositions();
  }
}
