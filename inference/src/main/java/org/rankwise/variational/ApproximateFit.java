package org.rankwise.variational;

import java.util.List;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Outcome;
import org.rankwise.model.Model;

/** A variational fit: draws from q, and the evidence lower bound after each step. */
final class ApproximateFit extends DrawFit implements Approximation {
  private final double[] bounds;

  ApproximateFit(Model model, Outcome outcome, List<Draw> draws, double[] bounds) {
    super(model, outcome, draws, draws);
    this.bounds = bounds;
  }

  @Override
  public double[] bounds() {
    return bounds.clone();
  }
}
