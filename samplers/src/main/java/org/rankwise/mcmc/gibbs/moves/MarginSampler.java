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

/** Draws each line's coefficients from their {@link GaussianConditional}. Lines are independent. */
final class MarginSampler {
  /** A large table's lines are cut into at most this many runs, each with its own random stream. */
  private static final int CHUNKS = 64;

  private static final int LEAST_LINES = 16;
  private static final int CHUNKED_CELLS = 100_000;

  private final PrecisionAndScore evidence;
  private final CoefficientPrior prior;
  private final DMatrixRMaj coefficients;
  private final OverRelaxation relaxation;
  private final int width;
  private final DMatrixRMaj priorPull;

  /** Prepares to redraw the rows of {@code coefficients} in place. */
  MarginSampler(
      PrecisionAndScore evidence,
      CoefficientPrior prior,
      DMatrixRMaj coefficients,
      OverRelaxation relaxation) {
    this.evidence = evidence;
    this.prior = prior;
    this.coefficients = coefficients;
    this.relaxation = relaxation;
    width = coefficients.numCols;
    priorPull = prior.pull(coefficients);
  }

  /**
   * Redraws every line, and adds what the lines say of their columns to any {@code multipliers}.
   */
  void draw(GibbsState state, @Nullable ColumnMultipliers multipliers, Rng rng) {
    BitSet alone = new BitSet();
    alone.set(0, coefficients.numRows);
    Optional<PrecisionAndScore.Batch> batch =
        prior.own() == null ? evidence.batch(multipliers == null) : Optional.empty();
    if (batch.isPresent()) {
      drawTogether(batch.get(), alone, multipliers, rng);
    }
    int[] lines = alone.stream().toArray();
    if (state.cells.count() < CHUNKED_CELLS) {
      drawEach(lines, multipliers, rng);
      return;
    }
    long seed = rng.nextLong();
    int chunks = Math.min(CHUNKS, lines.length / Math.max(LEAST_LINES, evidence.leastRun()) + 1);
    List<ColumnMultipliers> parts =
        Parallel.map(
            chunks,
            state.threads,
            chunk -> {
              ColumnMultipliers part = new ColumnMultipliers(width);
              int[] run =
                  Arrays.copyOfRange(
                      lines,
                      (int) ((long) lines.length * chunk / chunks),
                      (int) (lines.length * (chunk + 1L) / chunks));
              drawEach(run, multipliers == null ? null : part, Rng.stream(seed, chunk));
              return part;
            });
    if (multipliers != null) {
      parts.forEach(part -> multipliers.add(part, IntStream.range(0, width).toArray()));
    }
  }

  private void drawEach(int[] lines, @Nullable ColumnMultipliers multipliers, Rng rng) {
    double[] curvature = new double[width * width];
    DMatrixRMaj precision = prior.shared().copy();
    GaussianConditional conditional = new GaussianConditional(precision, relaxation);
    double[] gradient = new double[width];
    double[] move = new double[width];
    PrecisionAndScore run = evidence.on(lines);
    for (int line : lines) {
      run.read(line, curvature, gradient);
      int from = line * width;
      for (int k = 0; k < width; k++) {
        move[k] = gradient[k] - priorPull.data[from + k];
      }
      prior.writePrecision(line, precision);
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
   * Lines that share a precision take one factorisation and two matrix products. Those drawn leave
   * {@code undrawn}.
   */
  private void drawTogether(
      PrecisionAndScore.Batch batch,
      BitSet undrawn,
      @Nullable ColumnMultipliers multipliers,
      Rng rng) {
    int[] lines = batch.lines();
    GaussianConditional conditional = new GaussianConditional(prior.shared(), relaxation);
    DMatrixRMaj lower = DMatrixRMaj.wrap(width, width, conditional.factor(batch.curvature().data));
    DMatrixRMaj inverse = Dense.solveLower(lower, Matrices.identity(width));
    DMatrixRMaj gradients = Matrices.rows(priorPull, lines);
    CommonOps_DDRM.subtract(batch.gradients(), gradients, gradients);
    DMatrixRMaj whitened = Dense.outer(gradients, inverse);
    Downdate downdate =
        Arrays.stream(batch.holes()).anyMatch(holes -> holes.length > 0)
            ? new Downdate(Dense.outer(batch.features(), inverse), whitened)
            : null;
    relaxation.apply(whitened.data, rng);
    Arrays.stream(lines).forEach(undrawn::clear);
    if (downdate != null) {
      for (int n = 0; n < lines.length; n++) {
        undrawn.set(lines[n], !downdate.tryDraw(n, batch.holes()[n], relaxation, rng));
      }
      downdate.addTo(whitened);
    }
    DMatrixRMaj moves = Dense.times(whitened, inverse);
    for (int n = 0; n < lines.length; n++) {
      if (undrawn.get(lines[n])) {
        continue;
      }
      for (int k = 0; k < width; k++) {
        coefficients.data[lines[n] * width + k] += moves.data[n * width + k];
      }
    }
    if (multipliers != null) {
      multipliers.observe(batch, moves, Matrices.rows(coefficients, lines));
    }
  }
}
