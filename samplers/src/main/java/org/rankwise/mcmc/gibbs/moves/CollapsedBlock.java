package org.rankwise.mcmc.gibbs.moves;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.RowCovariance;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.MatrixState;
import org.rankwise.mcmc.gibbs.state.SideState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * Fills the holes and integrates the latent row factors out, which leaves rows that are independent
 * N(0, D + V V') about the other terms. In that model it draws the regressions and the covariance,
 * free of the row factors' drag, and it ends by drawing those factors afresh.
 */
public final class CollapsedBlock implements Move {
  private final CovarianceDraw covarianceDraw;

  public CollapsedBlock(CovarianceDraw covarianceDraw) {
    this.covarianceDraw = covarianceDraw;
  }

  @Override
  public boolean applies(GibbsState state) {
    return !state.rowTerms().isEmpty() || state.terms.stream().anyMatch(CoefficientDraw::suits);
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    List<TermState> regressions = state.terms.stream().filter(CoefficientDraw::suits).toList();
    boolean movesCovariance = CovarianceDraw.suits(state);
    if (!regressions.isEmpty() || movesCovariance) {
      List<FactorState> latent = state.latentTerms();
      CompletedNoise completion = CompletedNoise.draw(state, rng);
      DMatrixRMaj residual = completion.noise();
      latent.forEach(term -> Dense.addOuter(1, term.features(), term.right, residual));
      DMatrixRMaj loadings =
          Matrices.beside(
              residual.numCols,
              latent.stream()
                  .map(term -> Matrices.scaled(term.right, Math.sqrt(term.leftVariance)))
                  .toList());
      for (TermState term : regressions) {
        redraw(term, residual, new RowCovariance(completion.variances(), loadings), rng);
      }
      if (movesCovariance) {
        covarianceDraw.update(state, Dense.gram(residual), rng);
      }
      state.meanChanged();
    }
    new RowBlock(!regressions.isEmpty() || movesCovariance).update(state, rng);
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    covarianceDraw.saveOrRestore(checkpoint);
  }

  private static void redraw(
      TermState term, DMatrixRMaj residual, RowCovariance covariance, Rng rng) {
    if (term instanceof FactorState factors) {
      drawSide(factors.leftSide, factors, residual, covariance, rng);
      if (factors.leftSide.isStandard()) {
        keepingCurrent(
            residual, term, () -> CoefficientDraw.drawLeft(factors, residual, covariance, rng));
      }
      drawSide(factors.rightSide, factors, residual, covariance, rng);
    } else {
      DMatrixRMaj score = Dense.inner(term.term.design().spectrum().rotated(), residual);
      DMatrixRMaj information = covariance.solve(Matrices.identity(residual.numCols));
      DMatrixRMaj gradient = Dense.times(score, information);
      keepingCurrent(
          residual,
          term,
          () -> CoefficientDraw.drawMatrix((MatrixState) term, information, gradient, rng));
    }
  }

  private static void drawSide(
      SideState side, FactorState term, DMatrixRMaj residual, RowCovariance covariance, Rng rng) {
    if (side.drawsFromCompleted()) {
      keepingCurrent(residual, term, () -> side.drawFromCompleted(term, residual, covariance, rng));
    }
  }

  private static void keepingCurrent(DMatrixRMaj residual, TermState term, Runnable change) {
    DMatrixRMaj oldFeatures = term.features();
    DMatrixRMaj oldRight = term.right.copy();
    change.run();
    Dense.addOuter(1, oldFeatures, oldRight, residual);
    Dense.addOuter(-1, term.features(), term.right, residual);
  }
}
