package org.rankwise.gibbs;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;
import org.rankwise.problem.Design;
import org.rankwise.problem.Problem;
import org.rankwise.problem.SufficientStatistics;
import org.rankwise.random.Rng;

/**
 * The row form of a regression, from sufficient statistics. The holes' simulated noise enters only
 * through X'e, which is drawn directly from its covariance: X'X over the holes. Immutable, so
 * chains may share it.
 */
final class CachedRowForm implements Move {
  private final SufficientStatistics statistics;
  private final int index;
  private final int offset;
  private final Design.Spectrum spectrum;
  private final List<DMatrixRMaj> holeRoots = new ArrayList<>();

  /** Prepares the block for term number {@code index} of a problem with no repeated cells. */
  CachedRowForm(Problem problem, SufficientStatistics statistics, int index) {
    this.statistics = statistics;
    this.index = index;
    offset = problem.terms().stream().limit(index).mapToInt(term -> term.design().width()).sum();
    spectrum = problem.terms().get(index).design().spectrum();
    for (int j = 0; j < problem.cells().columns(); j++) {
      DMatrixRMaj holes = Matrices.rows(spectrum.rotated(), problem.cells().byColumn().holes(j));
      holeRoots.add(
          holes.numRows <= holes.numCols
              ? Matrices.transpose(holes)
              : Dense.root(Dense.gram(holes)));
    }
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    MatrixState term = (MatrixState) state.terms.get(index);
    DMatrixRMaj coefficients = state.rightOf(state.terms);
    double[] variances = state.variances();
    DMatrixRMaj observed = term.right.createLike();
    double[] whole = new double[statistics.width()];
    for (int j = 0; j < variances.length; j++) {
      statistics.score(j, coefficients, whole);
      System.arraycopy(whole, offset, observed.data, j * term.width(), term.width());
    }
    DMatrixRMaj score = Dense.times(observed, spectrum.basis());
    for (int j = 0; j < variances.length; j++) {
      DMatrixRMaj root = holeRoots.get(j);
      double[] simulated = Matrices.timesVector(root, rng.normals(root.numCols, 1).data);
      double sd = Math.sqrt(variances[j]);
      for (int k = 0; k < simulated.length; k++) {
        score.data[j * simulated.length + k] += sd * simulated[k];
      }
    }
    CoefficientDraw.drawMatrix(
        term, Matrices.transpose(score), RowCovariance.diagonal(variances), rng);
    state.meanChanged();
  }
}
