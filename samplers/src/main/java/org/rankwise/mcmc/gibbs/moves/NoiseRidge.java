package org.rankwise.mcmc.gibbs.moves;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.RowCovariance;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.kernel.Slice;

/**
 * Trades noise for factors in all responses at once. Each log(noise sd / length of the loadings)
 * gains u, while the response's variance, the sum of their squares, stays as it is. The noise's
 * centre and the loadings' scales follow by the mean changes of those logs. In the coordinates of
 * the logs this is a translation, and u is slice sampled.
 */
final class NoiseRidge {
  private static final double WIDTH = 2;

  private final GibbsState state;
  private final List<FactorState> latent;
  private final ObservedScatter scatter;
  private final RowCovariance start;
  private final DMatrixRMaj common;

  /** The squares of each response's loadings, over their prior variances. */
  private final double[] standardSquares;

  NoiseRidge(GibbsState state, List<FactorState> latent, ObservedScatter scatter) {
    this.state = state;
    this.latent = latent;
    this.scatter = scatter;
    start = state.rowCovariance(latent);
    common = Dense.outer(start.loadings(), start.loadings());
    double[] sds = GibbsState.latentLoadingSds(latent);
    standardSquares = new double[common.numRows];
    for (int at = 0; at < start.loadings().data.length; at++) {
      double standard = start.loadings().data[at] / sds[at % sds.length];
      standardSquares[at / sds.length] += standard * standard;
    }
  }

  /** Needs a learned noise for each response, and learned scales. */
  static boolean suits(GibbsState state, List<FactorState> latent) {
    boolean suits = state.logSd.length == state.cells.columns();
    for (FactorState term : latent) {
      suits &= term.scales.learnsShared();
    }
    return suits;
  }

  void move(Rng rng) {
    double u = Slice.step(this::logDensity, 0, WIDTH, rng);
    double[] factors = loadingFactors(u);
    double shift = meanLog(factors);
    System.arraycopy(logSd(factors, u), 0, state.logSd, 0, factors.length);
    state.logCentre += shift + u;
    state.setLatentLoadings(latent, Matrices.scaleRows(start.loadings(), factors));
    for (FactorState term : latent) {
      term.scales.shift(shift);
    }
  }

  private double logDensity(double u) {
    double[] factors = loadingFactors(u);
    double shift = meanLog(factors);
    // The Jacobian of the loadings cancels the change in their prior's normalising constant.
    double value =
        state.problem.noise().jointLogDensity(logSd(factors, u), state.logCentre + shift + u);
    for (FactorState term : latent) {
      value += term.scales.sharedLogDensity(term.scales.logShared + shift);
    }
    double inverse = Math.exp(-2 * shift);
    DMatrixRMaj covariance = Matrices.scaleColumns(Matrices.scaleRows(common, factors), factors);
    for (int j = 0; j < factors.length; j++) {
      covariance.unsafe_set(j, j, common.unsafe_get(j, j) + start.variances()[j]);
      value -= 0.5 * standardSquares[j] * factors[j] * factors[j] * inverse;
    }
    return value + scatter.logLikelihood(covariance, null);
  }

  /** Returns what multiplies each response's loadings. Its noise sd gains a further exp(u). */
  private double[] loadingFactors(double u) {
    double ratio = Math.exp(2 * u);
    double[] factors = new double[common.numRows];
    for (int j = 0; j < factors.length; j++) {
      double noise = start.variances()[j];
      factors[j] =
          Math.sqrt((common.unsafe_get(j, j) + noise) / (common.unsafe_get(j, j) + ratio * noise));
    }
    return factors;
  }

  private double[] logSd(double[] factors, double u) {
    double[] logSd = state.logSd.clone();
    for (int j = 0; j < factors.length; j++) {
      logSd[state.problem.noise().group(j)] += Math.log(factors[j]) + u;
    }
    return logSd;
  }

  private static double meanLog(double[] factors) {
    double sum = 0;
    for (double factor : factors) {
      sum += Math.log(factor);
    }
    return sum / factors.length;
  }
}
