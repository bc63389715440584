package org.rankwise.mcmc.gibbs.moves;

import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.MatrixState;

/** Lets each term draw its prior's scales and other parameters, given its values. */
public final class ScaleBlock implements Move {
  @Override
  public boolean applies(GibbsState state) {
    return state.terms.stream().anyMatch(term -> !(term instanceof MatrixState));
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    state.terms.forEach(term -> term.drawHyperparameters(rng));
  }

  @Override
  public String draws() {
    return "the scales";
  }
}
