package org.rankwise.core.problem;

import org.rankwise.prior.Prior;

/** Says in words what a term was fitted under, such as a recipe's penalty. No engine can run it. */
public record DescribedPrior(String description) implements Prior {
  @Override
  public String toString() {
    return description;
  }
}
