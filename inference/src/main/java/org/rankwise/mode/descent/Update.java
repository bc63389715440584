package org.rankwise.mode.descent;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.ProximalPrior;
import org.rankwise.prior.RowSparsePrior;
import org.rankwise.prior.SmoothPrior;
import org.rankwise.prior.SpectralPrior;

/** One term's step of block coordinate descent, with the other terms held still. */
interface Update {
  /**
   * A value of the term's matrix.
   *
   * @param guess the right vectors from which the next step starts, where it needs any
   * @param violation the squared gradient mapping of the step that led here, over the curvature
   */
  record Iterate(Factors matrix, DMatrixRMaj guess, double penalty, double violation) {
    static Iterate whole(DMatrixRMaj matrix, double penalty, double violation) {
      return new Iterate(Combinations.whole(matrix), new DMatrixRMaj(0, 0), penalty, violation);
    }
  }

  /**
   * The step size 1 / (backtracking x curvature) that one sweep gives every term.
   *
   * @param backtracking by how much to shorten the step that the curvature allows
   * @param checksConvergence whether the step must leave nothing unsearched
   */
  record StepRule(double backtracking, boolean checksConvergence) {
    double step(Placement placement) {
      return 1 / (backtracking * placement.curvature());
    }

    double violation(Placement placement, Factors next, Factors from) {
      return backtracking
          * backtracking
          * placement.curvature()
          * Combinations.squaredDistance(next, from);
    }
  }

  /** Puts a starting matrix into this update's form. */
  Iterate start(Factors matrix);

  /** Steps from a matrix, which the tiles' means hold: the last iterate, or an extrapolation. */
  Iterate step(Factors from, Iterate last, StepRule rule);

  /** Picks the step that a term's prior has the capability for. */
  static Update of(WorkingTerm term, Placement placement, boolean fullDecompositions, Rng rng) {
    Prior prior = term.prior();
    if (term.source().prior().isEmpty()) {
      return new LevelUpdate(placement);
    }
    boolean hasEveryColumn = term.source().columnDesign().isIdentity();
    if (prior instanceof SpectralPrior spectral && hasEveryColumn) {
      return new SpectralUpdate(placement, spectral, fullDecompositions, rng);
    }
    if (prior instanceof RowSparsePrior rows && hasEveryColumn) {
      return new RowSparseUpdate(placement, rows);
    }
    if (prior instanceof ProximalPrior proximal) {
      return new ProximalUpdate(placement, proximal);
    }
    if (prior instanceof SmoothPrior smooth) {
      return new GradientUpdate(placement, smooth);
    }
    return new RidgeUpdate(placement, (FactorPrior) prior, term.design().predictors(), rng);
  }
}
