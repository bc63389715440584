package org.rankwise.prior;

/**
 * A prior on the matrix of a term: M = scale x M0, where the capability interfaces describe M0 and
 * the engines take care of the scale. Implement {@link SmoothPrior}, {@link GaussianMixturePrior},
 * {@link EffectPrior}, {@link FactorPrior}, {@link ProximalPrior}, {@link RowSparsePrior} or {@link
 * SpectralPrior} to say which engines can run it. Implementations are immutable.
 */
public interface Prior {
  /** Returns the scale, fixed at 1 unless overridden. */
  default Scale scale() {
    return Scale.fixed(1);
  }
}
