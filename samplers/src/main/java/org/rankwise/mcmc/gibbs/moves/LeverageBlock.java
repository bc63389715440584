package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * Moves a factor regression along the directions that single rows dominate, using the observed
 * cells alone. Draws from completed data stall there: if such a row has a hole, the value filled in
 * pins the very coefficients that produced it. Immutable, so chains may share it.
 */
public final class LeverageBlock implements Move {
  private static final double HIGH_LEVERAGE = 0.5;
  private static final int ROWS_PER_SWEEP = 3;

  private final int index;
  private final DesignMatrix.Spectrum spectrum;
  private final double[] inverseSquares;
  private final int[] candidates;

  /** Prepares the block for term number {@code index}. */
  public LeverageBlock(Problem problem, int index) {
    this.index = index;
    spectrum = problem.terms().get(index).design().spectrum();
    inverseSquares = Arrays.stream(spectrum.squares()).map(square -> 1 / square).toArray();
    Cells cells = problem.cells();
    boolean evenWeights =
        problem.isPlainGaussian()
            && !cells.hasRepeats()
            && problem.model().responses().rowSets().count() == 1;
    candidates =
        IntStream.range(0, cells.rows())
            .filter(i -> !evenWeights || cells.byRow().size(i) < cells.columns())
            .filter(
                i ->
                    Matrices.dot(
                            direction(i),
                            0,
                            spectrum.rotated().data,
                            i * inverseSquares.length,
                            inverseSquares.length)
                        > HIGH_LEVERAGE)
            .toArray();
  }

  @Override
  public boolean applies(GibbsState state) {
    return candidates.length > 0 && ((FactorState) state.terms.get(index)).leftSide.isStandard();
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    for (int n = 0; n < Math.min(ROWS_PER_SWEEP, candidates.length); n++) {
      move(state, direction(candidates[rng.nextInt(candidates.length)]), rng);
    }
  }

  /** Returns (X'X)^-1 x_i on the principal axes: the change that moves row i most. */
  private double[] direction(int row) {
    double[] direction = new double[inverseSquares.length];
    Arrays.setAll(direction, k -> spectrum.rotated().get(row, k) * inverseSquares[k]);
    return direction;
  }

  /** Draws t in A + d t', which adds (X d)(B t)' to the mean. */
  private void move(GibbsState state, double[] onAxes, Rng rng) {
    FactorState term = (FactorState) state.terms.get(index);
    double[] original = Matrices.timesVector(spectrum.basis(), onAxes);
    DMatrixRMaj d = term.leftSide.timesScales(DMatrixRMaj.wrap(original.length, 1, original), -1);
    double[] effect = Matrices.timesVector(spectrum.rotated(), onAxes);
    Cells cells = state.cells;
    double[] slopes = state.slopes();
    double[] precisions = state.precisions();
    DMatrixRMaj slope = new DMatrixRMaj(cells.columns(), 1);
    double[] curvature = new double[cells.columns()];
    for (int cell = 0; cell < slopes.length; cell++) {
      int j = cells.column(cell);
      double z = effect[cells.row(cell)];
      slope.data[j] += z * slopes[cell];
      curvature[j] += z * z * precisions[cells.varianceIndex(cell)] * state.weight(cell);
    }
    DMatrixRMaj precision = Dense.inner(term.right, Matrices.scaleRows(term.right, curvature));
    Matrices.addToDiagonal(precision, Matrices.dot(d, d) / term.leftVariance);
    DMatrixRMaj gradient = Dense.inner(term.right, slope);
    CommonOps_DDRM.addEquals(gradient, -1 / term.leftVariance, Dense.inner(term.left(), d));
    DMatrixRMaj lower = Dense.cholesky(precision);
    DMatrixRMaj whitened = Dense.solveLower(lower, gradient);
    CommonOps_DDRM.addEquals(whitened, rng.normals(term.width(), 1));
    DMatrixRMaj amount = Dense.solveLowerTransposed(lower, whitened);
    Dense.addOuter(1, DMatrixRMaj.wrap(effect.length, 1, effect), amount, term.features());
    Dense.addOuter(1, d, amount, term.left());
    state.meanChanged();
  }
}
