package org.rankwise.mcmc.gibbs.moves;

import org.jspecify.annotations.Nullable;
import org.rankwise.core.problem.CellLikelihoods;
import org.rankwise.core.problem.Cells;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * Each cell's log likelihood to second order in its mean. A cell with a link is taken as it is,
 * free of any augmentation; any other is Gaussian given its latent value and weight.
 */
final class CellExpansions {
  private final GibbsState state;
  private final Cells cells;
  private final CellLikelihoods likelihoods;
  private final @Nullable LinkLikelihood[] links;
  private final double[] responses;
  private final double[] variances;

  CellExpansions(GibbsState state) {
    this.state = state;
    cells = state.problem.cells();
    likelihoods = state.likelihoods();
    links = likelihoods.as(LinkLikelihood.class);
    responses = state.responses();
    variances = state.variances();
  }

  /** Writes the value, the slope and the curvature. */
  void expand(int cell, double mean, double[] into) {
    double variance = variances[cells.varianceIndex(cell)];
    LinkLikelihood link = links[likelihoods.place(cell)];
    if (link == null) {
      double residual = responses[cell] - mean;
      into[2] = state.weight(cell) / variance;
      into[1] = into[2] * residual;
      into[0] = -0.5 * into[1] * residual;
    } else {
      link.expand(cells.values()[cell], mean + state.problem.offset(cell), variance, into);
      double weight = state.problem.weight(cell);
      into[0] *= weight;
      into[1] *= weight;
      into[2] *= weight;
    }
  }
}
