package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.CellDensity;
import org.rankwise.core.problem.CellLikelihoods;
import org.rankwise.core.random.Rng;
import org.rankwise.likelihood.AugmentedLikelihood;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.mcmc.gibbs.conditionals.CoefficientPrior;
import org.rankwise.mcmc.gibbs.conditionals.ColumnScales;
import org.rankwise.mcmc.gibbs.state.EffectState;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * Rescales terms with the values behind levels and limits integrated out, by random walks on the
 * log multiplier. Where a term puts cells far past their bounds, the data leave its size open, but
 * those values would hold it to steps of one noise sd. {@link Augmentation} must follow.
 */
public final class LatentValueMultiplier implements Move {
  private static final double STEP = 2;

  /** More cells than this seldom leave a size open, so the move is then made now and again. */
  private static final double FEW_CELLS = 2000;

  @Override
  public boolean applies(GibbsState state) {
    return !(state.factorTerms().isEmpty() && state.effectTerms().isEmpty())
        && CellLikelihoods.kindsIn(state.problem.model()).stream()
            .anyMatch(
                own ->
                    own instanceof AugmentedLikelihood
                        && !(own instanceof GaussianMixtureLikelihood
                            || own instanceof LinkLikelihood));
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    if (rng.nextDouble() * state.cells.count() > FEW_CELLS) {
      return;
    }
    for (FactorState term : state.factorTerms()) {
      if (term.hasFreeColumns()) {
        moveResponses(state, term, rng);
      }
      if (term.scales.learnsShared()) {
        moveWhole(state, term, rng);
      }
    }
    for (EffectState effects : state.effectTerms()) {
      if (effects.scales.learnsEach() && effects.term.columnDesign() == null) {
        moveEffects(state, effects, rng);
      }
    }
  }

  @Override
  public String draws() {
    return "the scales";
  }

  /** Multiplies each response's loadings. */
  private static void moveResponses(GibbsState state, FactorState term, Rng rng) {
    double[] logFactors = proposals(state.cells.columns(), rng);
    double[] gains = gains(state, contribution(state, term), j -> logFactors[j]);
    CoefficientPrior prior = term.drawRightPrior(rng);
    DMatrixRMaj proposed =
        Matrices.scaleRows(term.right, Arrays.stream(logFactors).map(Math::exp).toArray());
    // A quadratic changes by the step times the mean of its slopes at the two ends.
    DMatrixRMaj pulls = CommonOps_DDRM.add(prior.pull(term.right), prior.pull(proposed), null);
    int width = term.width();
    for (int j : term.term.columns().indices()) {
      double logPrior =
          -0.5
              * Math.expm1(logFactors[j])
              * Matrices.dot(pulls.data, j * width, term.right.data, j * width, width);
      if (Math.log(rng.nextDouble()) < gains[j] + logPrior + width * logFactors[j]) {
        System.arraycopy(proposed.data, j * width, term.right.data, j * width, width);
      }
    }
    state.meanChanged();
  }

  /** Multiplies all the loadings along with their scales. */
  private static void moveWhole(GibbsState state, FactorState term, Rng rng) {
    double logFactor = proposals(1, rng)[0];
    ColumnScales scales = term.scales;
    double logRatio =
        StatUtils.sum(gains(state, contribution(state, term), j -> logFactor))
            + scales.sharedLogDensity(scales.logShared + logFactor)
            - scales.sharedLogDensity(scales.logShared);
    if (Math.log(rng.nextDouble()) < logRatio) {
      term.right = Matrices.scaled(term.right, Math.exp(logFactor));
      scales.shift(logFactor);
      state.meanChanged();
    }
  }

  /** Multiplies each response's effects along with their scale. */
  private static void moveEffects(GibbsState state, EffectState effects, Rng rng) {
    double[] logFactors = proposals(state.cells.columns(), rng);
    double[] own = new double[state.cells.count()];
    effects.addTo(state.cells, own);
    double[] gains = gains(state, own, j -> logFactors[j]);
    ColumnScales scales = effects.scales;
    for (int n = 0; n < effects.freeColumns.length; n++) {
      int j = effects.freeColumns[n];
      double logPrior =
          scales.logDensity(scales.logs[n] + logFactors[j]) - scales.logDensity(scales.logs[n]);
      if (Math.log(rng.nextDouble()) < gains[j] + logPrior) {
        effects.rescale(n, logFactors[j]);
      }
    }
    state.effectsChanged();
  }

  private static double[] proposals(int count, Rng rng) {
    return DoubleStream.generate(() -> STEP * rng.nextDouble() * rng.normal())
        .limit(count)
        .toArray();
  }

  private static double[] contribution(GibbsState state, FactorState term) {
    double[] own = new double[state.cells.count()];
    state.cells.product(term.features(), term.right, own);
    return own;
  }

  /** Returns the change in each response's log likelihood, were a part of its mean multiplied. */
  private static double[] gains(GibbsState state, double[] part, IntToDoubleFunction logFactor) {
    CellDensity density = new CellDensity(state.problem, state.variances(), state.parameters());
    double[] means = state.means();
    double[] gains = new double[state.cells.columns()];
    for (int cell = 0; cell < means.length; cell++) {
      int j = state.cells.column(cell);
      double moved = means[cell] + Math.expm1(logFactor.applyAsDouble(j)) * part[cell];
      gains[j] += density.value(cell, moved) - density.value(cell, means[cell]);
    }
    return gains;
  }
}
