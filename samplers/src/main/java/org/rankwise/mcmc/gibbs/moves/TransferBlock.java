package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.CoefficientPrior;
import org.rankwise.mcmc.gibbs.conditionals.GaussianDraws;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.SideState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * Passes signal between a latent term U V' and other terms F C': U + F T and C - V T' give the same
 * mean, so T has a Gaussian conditional from the priors alone. Without it, intercepts, coefficients
 * and nested modules move only as fast as the noise allows.
 */
public final class TransferBlock implements Move {
  @Override
  public boolean applies(GibbsState state) {
    return !state.rowTerms().isEmpty();
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    for (TermState latent : state.rowTerms()) {
      List<TermState> known =
          state.terms.stream()
              .filter(term -> !term.equals(latent) && canGive(term, latent))
              .toList();
      if (!known.isEmpty()) {
        DMatrixRMaj features = state.featuresOf(known);
        DMatrixRMaj right = state.rightOf(known);
        double[] sds =
            known.stream()
                .flatMapToDouble(term -> Arrays.stream(term.rightSds().orElseThrow()))
                .toArray();
        if (latent.rowVariance().isPresent()) {
          transfer(features, right, sds, SideState.STANDARD, latent, rng);
        } else if (latent instanceof FactorState factors && factors.leftSide.integratesOut()) {
          transfer(features, right, sds, SideState.STANDARD, latent, rng);
          factors.redrawIntegrated(rng);
        } else {
          transferByFactor(features, right, sds, latent, rng);
        }
        state.setRight(known, right);
      }
      for (FactorState term : state.factorTerms()) {
        if (term.rightSide.integratesOut()
            && latent.rowVariance().isPresent()
            && !term.equals(latent)
            && isNested(term, latent)) {
          transfer(term.features(), term.right, term.scales.values(), term.rightSide, latent, rng);
          term.redrawIntegrated(rng);
          state.meanChanged();
        }
      }
    }
  }

  static boolean canGive(TermState term, TermState latent) {
    return term.width() > 0
        && ColumnBlock.draws(term)
        && term.rightSds().isPresent()
        && isNested(term, latent);
  }

  /** F must lie within the latent term's rows, and V within the other term's columns. */
  private static boolean isNested(TermState term, TermState latent) {
    return term.term.rows().isWithin(latent.term.rows())
        && latent.term.columns().isWithin(term.term.columns());
  }

  /** With T = diag(sd) S, the precision of S is a Kronecker sum of two small Gram matrices. */
  private static void transfer(
      DMatrixRMaj features,
      DMatrixRMaj right,
      double[] sds,
      SideState rightSide,
      TermState latent,
      Rng rng) {
    SideState rowSide = latent instanceof FactorState own ? own.leftSide : SideState.STANDARD;
    double variance =
        latent instanceof FactorState own ? own.leftVariance : latent.rowVariance().orElseThrow();
    DMatrixRMaj white = rowSide.whiten(features);
    DMatrixRMaj loadings = rightSide.whiten(latent.right);
    DMatrixRMaj gradient =
        Matrices.scaleRows(
            Dense.inner(rightSide.whiten(right), loadings),
            Arrays.stream(sds).map(sd -> 1 / sd).toArray());
    CommonOps_DDRM.addEquals(
        gradient,
        -1 / variance,
        Matrices.scaleRows(Dense.inner(white, rowSide.whiten(latent.features())), sds));
    Eigen rows =
        Dense.eigen(Matrices.scaleColumns(Matrices.scaleRows(Dense.gram(white), sds), sds));
    Eigen columns = Dense.eigen(Dense.gram(loadings));
    // Eigenvalues below this are rounding error, and may be negative.
    double least = 1e-14 * (rows.values()[0] / variance + columns.values()[0]);
    DMatrixRMaj rotated = Dense.times(Dense.inner(rows.vectors(), gradient), columns.vectors());
    for (int a = 0; a < rotated.numRows; a++) {
      for (int b = 0; b < rotated.numCols; b++) {
        double precision = Math.max(least, rows.values()[a] / variance + columns.values()[b]);
        rotated.set(a, b, rotated.get(a, b) / precision + rng.normal() / Math.sqrt(precision));
      }
    }
    DMatrixRMaj shift =
        Matrices.scaleRows(
            Dense.outer(Dense.times(rows.vectors(), rotated), columns.vectors()), sds);
    Dense.addTimes(1, features, shift, latent.features());
    Dense.addOuter(-1, latent.right, shift, right);
  }

  /** Where each entry of U has its own prior, the columns of T are drawn in turn. */
  private static void transferByFactor(
      DMatrixRMaj features, DMatrixRMaj right, double[] sds, TermState latent, Rng rng) {
    CoefficientPrior prior = latent.rowPrior();
    DMatrixRMaj pulls = prior.pull(latent.features());
    double[] precisions = Arrays.stream(sds).map(sd -> 1 / (sd * sd)).toArray();
    for (int k = 0; k < latent.width(); k++) {
      DMatrixRMaj loadings = Matrices.columns(latent.right, k, 1);
      double[] own = Matrices.column(Objects.requireNonNull(prior.own()).precisions(), k);
      DMatrixRMaj precision = Dense.inner(features, Matrices.scaleRows(features, own));
      CommonOps_DDRM.addEquals(
          precision, Matrices.dot(loadings, loadings), Matrices.diagonal(precisions));
      DMatrixRMaj gradient = Matrices.scaleRows(Dense.inner(right, loadings), precisions);
      CommonOps_DDRM.subtractEquals(gradient, Dense.inner(features, Matrices.columns(pulls, k, 1)));
      Optional<DMatrixRMaj> shift = GaussianDraws.given(precision, gradient, rng);
      if (shift.isPresent()) {
        DMatrixRMaj factors = Matrices.columns(latent.features(), k, 1);
        Dense.addTimes(1, features, shift.get(), factors);
        Matrices.setColumn(latent.features(), k, factors.data);
        Dense.addOuter(-1, loadings, shift.get(), right);
      }
    }
  }
}
