package org.rankwise.examples.simulation;

import org.rankwise.data.Table;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/** The bare models and the short chains that studies fit. */
public final class Fits {
  private Fits() {}

  /** Returns Y = X B + noise, with no intercept. */
  public static Model regression(Table x, Table y) {
    return Model.of(y).plus(Terms.regression(Models.COEFFICIENTS, x, Priors.factors()));
  }

  /** Returns Y = L + noise, with no levels. */
  public static Model lowRank(Table y) {
    return Model.of(y).plus(Terms.lowRank(Models.LATENT, Priors.factors()));
  }

  /** Runs one chain on the trial's own thread. */
  public static Posterior oneChain(Mcmc sampler, Model model, long seed) {
    return sampler.chains(1).threads(1).seed(seed).fit(model);
  }
}
