package org.rankwise.mode.descent;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.prior.ProximalPrior;

/** A proximal gradient step on a matrix that is written out. */
record ProximalUpdate(Placement placement, ProximalPrior prior) implements Update {
  @Override
  public Iterate start(Factors matrix) {
    DMatrixRMaj whole = matrix.matrix();
    return Iterate.whole(
        whole, prior.penalty(Matrices.scaled(whole, 1 / prior.scale().value())), 0);
  }

  @Override
  public Iterate step(Factors from, Iterate last, StepRule rule) {
    double scale = prior.scale().value();
    double step = rule.step(placement);
    DMatrixRMaj unit =
        prior.prox(
            Matrices.scaled(placement.target(from, step).formed(), 1 / scale),
            step / (scale * scale));
    DMatrixRMaj next = Matrices.scaled(unit, scale);
    return Iterate.whole(
        next, prior.penalty(unit), rule.violation(placement, Combinations.whole(next), from));
  }
}
