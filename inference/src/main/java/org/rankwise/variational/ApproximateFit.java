package org.rankwise.variational;

import java.util.List;
import org.rankwise.model.Model;
import org.rankwise.result.Draw;
import org.rankwise.result.DrawFit;
import org.rankwise.result.Outcome;

/** Draws from q, with the climb that led to it. */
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
