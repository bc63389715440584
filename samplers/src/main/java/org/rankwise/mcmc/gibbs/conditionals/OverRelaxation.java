package org.rankwise.mcmc.gibbs.conditionals;

import org.rankwise.core.random.Rng;

/**
 * Adler's over-relaxation of a Gaussian draw: x' = mean + a (x - mean) + sqrt(1 - a^2) noise, which
 * leaves the Gaussian invariant. A negative a carries slow directions further per sweep.
 *
 * @param pull 1 - a, the share of the way to the mean that x moves
 * @param noise sqrt(1 - a^2)
 */
public record OverRelaxation(double pull, double noise) {
  /** An independent draw. */
  public static final OverRelaxation NONE = of(0);

  /** Triples the effective size of a mean, at the price of 40% of that of a variance. */
  public static final OverRelaxation OVER = of(-0.5);

  /** For a move that an auxiliary variable holds back, or that serves slow directions alone. */
  public static final OverRelaxation STRONG = of(-0.85);

  /**
   * Ends at the correlation of {@link #OVER} though an auxiliary variable carries this share over.
   */
  static OverRelaxation offsetting(double carried) {
    return of(1 - Math.min(STRONG.pull, OVER.pull / (1 - carried)));
  }

  private static OverRelaxation of(double correlation) {
    return new OverRelaxation(1 - correlation, Math.sqrt(1 - correlation * correlation));
  }

  /** Replaces L^-1 gradient by L' times a random move, where L L' is the precision. */
  public void apply(double[] whitened, Rng rng) {
    for (int k = 0; k < whitened.length; k++) {
      whitened[k] = pull * whitened[k] + noise * rng.normal();
    }
  }
}
