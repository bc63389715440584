package org.rankwise.recipe.linked;

import java.util.OptionalInt;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Scale;

/** The prior that empirical variational Bayes fits: Gaussian factors whose scales are learned. */
record EvbFactors(OptionalInt rank) implements FactorPrior {
  /** Keeps a module's stated number of factors. */
  static Prior of(Term module) {
    return new EvbFactors(
        module.prior().orElse(null) instanceof FactorPrior stated
            ? stated.rank()
            : OptionalInt.empty());
  }

  @Override
  public Scale scale() {
    return Scale.learned();
  }

  @Override
  public Scale columnScale() {
    return Scale.learned();
  }

  @Override
  public String toString() {
    return "Gaussian factors with learned scales (EVB)"
        + (rank.isPresent() ? " and rank at most " + rank.getAsInt() : "");
  }
}
