package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.CoefficientPrior;
import org.rankwise.mcmc.gibbs.conditionals.Downdate;
import org.rankwise.mcmc.gibbs.conditionals.GaussianConditional;
import org.rankwise.mcmc.gibbs.conditionals.OverRelaxation;
import org.rankwise.mcmc.gibbs.conditionals.PrecisionAndScore;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * Draws the coefficients of each row of a {@link Margin} from their {@link GaussianConditional}.
 * Rows are independent.
 */
final class MarginSampler {
  /** A large table's rows are cut into at most this many runs, each with its own random stream. */
  private static final int CHUNKS = 64;

  private static final int LEAST_ROWS = 16;
  private static final int CHUNKED_CELLS = 100_000;

  private final PrecisionAndScore likelihood;
  private final CoefficientPrior prior;
  private final DMatrixRMaj coefficients;
  private final OverRelaxation relaxation;
  private final int width;
  private final DMatrixRMaj priorPull;

  /** Prepares to redraw the rows of {@code coefficients} in place. */
  MarginSampler(
      PrecisionAndScore likelihood,
      CoefficientPrior prior,
      DMatrixRMaj coefficients,
      OverRelaxation relaxation) {
    this.likelihood = likelihood;
    this.prior = prior;
    this.coefficients = coefficients;
    this.relaxation = relaxation;
    width = coefficients.numCols;
    priorPull = prior.pull(coefficients);
  }

  /** Redraws every row, and adds what the rows say of their columns to any {@code multipliers}. */
  void draw(GibbsState state, @Nullable ColumnMultipliers multipliers, Rng rng) {
    BitSet alone = new BitSet();
    alone.set(0, coefficients.numRows);
    Optional<PrecisionAndScore.Batch> batch =
        prior.own() == null ? likelihood.batch(multipliers == null) : Optional.empty();
    if (batch.isPresent()) {
      drawTogether(batch.get(), alone, multipliers, rng);
    }
    int[] rows = alone.stream().toArray();
    if (state.cells.count() < CHUNKED_CELLS) {
      drawEach(rows, multipliers, rng);
      return;
    }
    long seed = rng.nextLong();
    int chunks = Math.min(CHUNKS, rows.length / Math.max(LEAST_ROWS, likelihood.leastRun()) + 1);
    List<ColumnMultipliers> parts =
        Parallel.map(
            chunks,
            state.threads,
            chunk -> {
              ColumnMultipliers part = new ColumnMultipliers(width);
              int[] run =
                  Arrays.copyOfRange(
                      rows,
                      (int) ((long) rows.length * chunk / chunks),
                      (int) (rows.length * (chunk + 1L) / chunks));
              drawEach(run, multipliers == null ? null : part, Rng.stream(seed, chunk));
              return part;
            });
    if (multipliers != null) {
      parts.forEach(part -> multipliers.add(part, IntStream.range(0, width).toArray()));
    }
  }

  private void drawEach(int[] rows, @Nullable ColumnMultipliers multipliers, Rng rng) {
    double[] curvature = new double[width * width];
    DMatrixRMaj precision = prior.shared().copy();
    GaussianConditional conditional = new GaussianConditional(precision, relaxation);
    double[] gradient = new double[width];
    double[] move = new double[width];
    PrecisionAndScore run = likelihood.on(rows);
    for (int row : rows) {
      run.read(row, curvature, gradient);
      int from = row * width;
      for (int k = 0; k < width; k++) {
        move[k] = gradient[k] - priorPull.data[from + k];
      }
      prior.writePrecision(row, precision);
      conditional.toMove(curvature, move, rng);
      for (int k = 0; k < width; k++) {
        coefficients.data[from + k] += move[k];
      }
      if (multipliers != null) {
        multipliers.observe(
            curvature, gradient, move, Arrays.copyOfRange(coefficients.data, from, from + width));
      }
    }
  }

  /**
   * Rows that share a precision take one factorisation and two matrix products. Those drawn leave
   * {@code undrawn}.
   */
  private void drawTogether(
      PrecisionAndScore.Batch batch,
      BitSet undrawn,
      @Nullable ColumnMultipliers multipliers,
      Rng rng) {
    int[] rows = batch.lines();
    GaussianConditional conditional = new GaussianConditional(prior.shared(), relaxation);
    DMatrixRMaj lower = DMatrixRMaj.wrap(width, width, conditional.factor(batch.curvature().data));
    DMatrixRMaj inverse = Dense.solveLower(lower, Matrices.identity(width));
    DMatrixRMaj gradients = Matrices.rows(priorPull, rows);
    CommonOps_DDRM.subtract(batch.gradients(), gradients, gradients);
    DMatrixRMaj whitened = Dense.outer(gradients, inverse);
    Downdate downdate =
        Arrays.stream(batch.holes()).anyMatch(holes -> holes.length > 0)
            ? new Downdate(Dense.outer(batch.features(), inverse), whitened)
            : null;
    relaxation.apply(whitened.data, rng);
    Arrays.stream(rows).forEach(undrawn::clear);
    if (downdate != null) {
      for (int n = 0; n < rows.length; n++) {
        undrawn.set(rows[n], !downdate.tryDraw(n, batch.holes()[n], relaxation, rng));
      }
      downdate.addTo(whitened);
    }
    DMatrixRMaj moves = Dense.times(whitened, inverse);
    for (int n = 0; n < rows.length; n++) {
      if (undrawn.get(rows[n])) {
        continue;
      }
      for (int k = 0; k < width; k++) {
        coefficients.data[rows[n] * width + k] += moves.data[n * width + k];
      }
    }
    if (multipliers != null) {
      multipliers.observe(batch, moves, Matrices.rows(coefficients, rows));
    }
  }
}
