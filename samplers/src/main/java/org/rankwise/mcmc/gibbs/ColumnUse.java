package org.rankwise.mcmc.gibbs;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Spectra;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.CompressedCells;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.RowCovariance;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * How many of each term's factor columns one chain uses. Weak columns come and go, so one look can
 * miss them, and the most seen during warm-up is kept.
 */
final class ColumnUse {
  /** A column is in use when its singular value passes this share of the noise's largest. */
  static final double IN_USE = 0.7;

  /** Earlier sweeps may still show the start. */
  private static final int FIRST_LOOK = 120;

  private static final int LOOK_EVERY = 30;

  private final GibbsState state;
  private final int[] peaks;
  private int sweeps;

  ColumnUse(GibbsState state) {
    this.state = state;
    peaks = new int[state.terms.size()];
  }

  /** Follows each sweep of warm-up. */
  void observe() {
    if (++sweeps >= FIRST_LOOK && sweeps % LOOK_EVERY == 0) {
      for (int t = 0; t < peaks.length; t++) {
        TermState term = state.terms.get(t);
        peaks[t] = RankSearch.mayGrow(term.term, term.width()) ? peak(t) : 0;
      }
    }
  }

  void restart() {
    sweeps = 0;
    Arrays.fill(peaks, 0);
  }

  /** Returns the most columns that a term has been seen to use, now included. */
  int peak(int index) {
    return Math.max(peaks[index], now(index));
  }

  void saveOrRestore(Checkpoint checkpoint) {
    sweeps = checkpoint.count(sweeps);
    Arrays.setAll(peaks, t -> checkpoint.count(peaks[t]));
  }

  int now(int index) {
    TermState term = state.terms.get(index);
    Cells cells = state.cells;
    double edge =
        Spectra.noiseEdge(
            Math.min(cells.rows(), term.term.freeRows()),
            term.term.columns().size(),
            cells.observedShare());
    DMatrixRMaj inverseSd =
        DMatrixRMaj.wrap(
            state.rowSets().count(),
            cells.columns(),
            Arrays.stream(state.information()).map(Math::sqrt).toArray());
    Factors whitened =
        new Factors(term.features(), term.right).scaledBySets(state.rowSets(), inverseSd);
    if (!term.term.design().isIdentity() && state.rowSets().count() == 1) {
      whitened = new Factors(whitened.left(), besideRowFactors(whitened.right(), inverseSd.data));
    }
    double share =
        !cells.isDense() && term.term.design().isIdentity() && lacksCellsToGrow(term) ? 1 : IN_USE;
    return (int)
        Arrays.stream(Dense.singularValuesOfProduct(whitened.features(null), whitened.right()))
            .filter(value -> value > share * edge)
            .count();
  }

  /**
   * Tells whether twice the columns would have more free entries than there are cells to fix them.
   * Factors would then take up the noise instead of fading, and each rise in the cap would call for
   * another.
   */
  private boolean lacksCellsToGrow(TermState term) {
    long entries = 0;
    for (CompressedCells lines : List.of(state.cells.byRow(), state.cells.byColumn())) {
      entries +=
          IntStream.range(0, lines.count())
              .mapToLong(n -> Math.min(lines.size(n), 2 * term.width()))
              .sum();
    }
    return entries > state.cells.count();
  }

  /**
   * To a regression, the latent row factors are noise too. Returns a matrix with the Gram matrix
   * C'(I + W W')^-1 C, for its loadings C and theirs, W, both in units of the noise sd.
   */
  private DMatrixRMaj besideRowFactors(DMatrixRMaj loadings, double[] inverseSd) {
    DMatrixRMaj latent =
        Matrices.scaleRows(state.rowCovariance(state.latentTerms()).loadings(), inverseSd);
    RowCovariance covariance =
        new RowCovariance(Matrices.filled(inverseSd.length, 1, 1).data, latent);
    return Matrices.transpose(Dense.root(Dense.inner(loadings, covariance.solve(loadings))));
  }
}
