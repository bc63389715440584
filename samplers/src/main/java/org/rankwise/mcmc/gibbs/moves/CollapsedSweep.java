package org.rankwise.mcmc.gibbs.moves;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.SideState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * A whole sweep for a tall table of a few responses, with the row factors integrated out. The rows
 * are then independent N(mean, D + V V'). Each round fills the holes from that law and moves every
 * parameter on the completed table's sufficient statistics. The row factors are drawn last.
 */
public final class CollapsedSweep implements Move {
  /** Beyond this many multiplications a row, the holes are filled faster through its factors. */
  private static final double MOST_FILL_WORK = 600;

  /** The widest term without factors. Its width is the order of an eigendecomposition. */
  private static final int MOST_WIDTH = 32;

  /** Filled holes hold the parameters back, and a round costs less than keeping a draw. */
  private static final int ROUNDS = 2;

  /** On the observed cells, the scales of the noise and the factors move least in a round. */
  private static final int OBSERVED_ROUNDS = 5;

  private final Supplier<Shared> shared;
  private final CovarianceDraw covarianceDraw = new CovarianceDraw();
  private final ObservedCovarianceDraw observedDraw = new ObservedCovarianceDraw();

  /** What the chains of one problem share. */
  public static final class Shared {
    private final HolePatterns patterns;
    private final CompletedRegression.Design design;
    private final boolean isSparse;

    public Shared(Problem problem) {
      patterns = HolePatterns.of(problem.cells());
      design = CompletedRegression.Design.of(problem);
      isSparse = ObservedCovarianceDraw.pays(problem.cells(), patterns);
    }
  }

  public CollapsedSweep(Supplier<Shared> shared) {
    this.shared = shared;
  }

  @Override
  public boolean applies(GibbsState state) {
    return CovarianceDraw.suits(state)
        && state.effectTerms().isEmpty()
        && known(state).stream().allMatch(CollapsedSweep::suits)
        && shared.get().patterns.fillWork() <= MOST_FILL_WORK * state.cells.rows();
  }

  private static boolean suits(TermState term) {
    return term.term.isWhole()
        && !term.term.design().selects()
        && term.rightSds().isPresent()
        && (term instanceof FactorState factors
            ? factors.leftSide == SideState.STANDARD
            : term.width() <= MOST_WIDTH);
  }

  /** Returns the terms whose designs are known. */
  static List<TermState> known(GibbsState state) {
    List<FactorState> latent = state.latentTerms();
    return state.terms.stream().filter(term -> !latent.contains(term)).toList();
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    Shared common = shared.get();
    List<FactorState> latent = state.latentTerms();
    List<TermState> known = known(state);
    boolean complete = state.cells.observedShare() == 1;
    if (common.isSparse) {
      moveOnObserved(state, known, latent, rng);
    }
    CompletedRegression regression =
        new CompletedRegression(common.design, known, state.cells.columns());
    DMatrixRMaj table;
    int rounds = complete || common.isSparse || state.warmingUp ? 1 : ROUNDS;
    do {
      table = residual(state, regression);
      DMatrixRMaj precision = state.rowCovariance(latent).inverse();
      if (!complete) {
        common.patterns.fill(table, precision, rng);
      }
      regression.observe(table);
      regression.draw(precision, rng);
      drawScales(state, latent, rng);
      if (common.isSparse) {
        CovarianceDraw.rescaleColumns(state, latent, regression.scatter(), rng);
      } else {
        covarianceDraw.update(state, regression.scatter(), rng);
      }
    } while (--rounds > 0);
    regression.updateResidual(table);
    drawRowFactors(state, latent, table, rng);
    state.meanChanged();
    // From a distant start, as when the data have almost no noise, trajectories fall too slowly.
    if (state.warmingUp) {
      new NoiseBlock(Optional.empty()).update(state, rng);
    }
  }

  private void moveOnObserved(
      GibbsState state, List<TermState> known, List<FactorState> latent, Rng rng) {
    Shared common = shared.get();
    DMatrixRMaj table =
        residual(state, new CompletedRegression(common.design, known, state.cells.columns()));
    ObservedScatter scatter = new ObservedScatter(common.patterns, table);
    for (int done = 0; done < (state.warmingUp ? 1 : OBSERVED_ROUNDS); done++) {
      drawScales(state, latent, rng);
      observedDraw.update(state, latent, scatter, rng);
    }
    ObservedRegression regression =
        new ObservedRegression(
            common.patterns, scatter.precisions(state.rowCovariance(latent).matrix()), table);
    for (TermState term : known) {
      regression.draw(term, state.cells.count(), rng);
      if (term instanceof FactorState factors && term.width() > 0) {
        GaugeBlock.move(factors, rng);
        factors.drawHyperparameters(rng);
      }
    }
  }

  /** Returns the observations less the regressions, with zeros in the holes. */
  private DMatrixRMaj residual(GibbsState state, CompletedRegression regression) {
    DMatrixRMaj table = state.cells.table();
    regression.subtractMean(table);
    shared.get().patterns.clear(table);
    return table;
  }

  private static void drawScales(GibbsState state, List<FactorState> latent, Rng rng) {
    for (FactorState term : latent) {
      term.drawHyperparameters(rng);
    }
    NoiseBlock.drawCentre(state, rng);
  }

  /** Complete rows share the precision I + V'D^-1 V = L L'. */
  private static void drawRowFactors(
      GibbsState state, List<FactorState> latent, DMatrixRMaj residual, Rng rng) {
    DMatrixRMaj loadings = state.rowCovariance(latent).loadings();
    DMatrixRMaj weighted = Matrices.scaleRows(loadings, state.precisions());
    DMatrixRMaj core = Dense.inner(loadings, weighted);
    Matrices.addToDiagonal(core, 1);
    DMatrixRMaj inverse = Dense.solveLower(Dense.cholesky(core), Matrices.identity(core.numRows));
    DMatrixRMaj whitened = rng.normals(residual.numRows, core.numRows);
    Dense.addTimes(1, residual, Dense.outer(weighted, inverse), whitened);
    int from = 0;
    for (FactorState term : latent) {
      term.setLeft(
          Dense.times(
              whitened,
              Matrices.scaled(
                  Matrices.columns(inverse, from, term.width()), Math.sqrt(term.leftVariance))));
      from += term.width();
    }
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    covarianceDraw.saveOrRestore(checkpoint);
    observedDraw.saveOrRestore(checkpoint);
  }
}
