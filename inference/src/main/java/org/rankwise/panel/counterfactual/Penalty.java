package org.rankwise.panel.counterfactual;

import java.util.OptionalDouble;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;

/** The penalties on the singular values of the low-rank term. */
public enum Penalty {
  /** No low-rank term: unit and period effects alone. */
  NONE,
  /** The nuclear norm. */
  NUCLEAR,
  /** SCAD, by default with gamma 3.7. */
  SCAD,
  /** MCP, by default with gamma 3. */
  MCP;

  /** Returns the prior, and refuses a gamma that is out of range. */
  public Prior prior(double lambda, OptionalDouble gamma) {
    return switch (this) {
      case NONE -> Priors.rankAtMost(0);
      case NUCLEAR -> Priors.nuclearNorm(lambda);
      case SCAD -> Priors.scad(lambda, gamma.orElse(3.7));
      case MCP -> Priors.mcp(lambda, gamma.orElse(3));
    };
  }
}
