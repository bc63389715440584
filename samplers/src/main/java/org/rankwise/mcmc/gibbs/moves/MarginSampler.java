package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.GaussianBatch;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.EntryLaw;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.CoefficientPrior;
import org.rankwise.mcmc.gibbs.conditionals.Downdate;
import org.rankwise.mcmc.gibbs.conditionals.GaussianConditional;
import org.rankwise.mcmc.gibbs.conditionals.OverRelaxation;
import org.rankwise.mcmc.gibbs.conditionals.PrecisionAndScore;

/** Draws each row's or column's coefficients from their Gaussian conditional. */
final class MarginSampler {
  /** A large table's lines are cut into at most this many runs, each with its own random stream. */
  private static final int CHUNKS = 16;

  private static final int CELLS_PER_CHUNK = 100_000;

  private final PrecisionAndScore likelihood;
  private final CoefficientPrior prior;
  private final DMatrixRMaj coefficients;
  private final OverRelaxation relaxation;
  private final int width;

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
  }

  /**
   * Redraws every line, and adds what the lines say of their columns to any {@code multipliers}.
   */
  void draw(MarginSet set, @Nullable ColumnMultipliers multipliers, Rng rng) {
    BitSet alone = new BitSet();
    alone.set(0, coefficients.numRows);
    Optional<PrecisionAndScore.Batch> batch =
        prior.own() == null ? likelihood.batch(multipliers == null) : Optional.empty();
    if (batch.isPresent()) {
      drawTogether(batch.get(), alone, multipliers, rng);
    }
    if (alone.isEmpty()) {
      return;
    }
    int[] lines = set.bySize(alone);
    int chunks = Math.min(CHUNKS, set.state.cells.count() / CELLS_PER_CHUNK + 1);
    long seed = rng.nextLong();
    List<GaussianBatch> parts =
        chunks == 1
            ? List.of(drawEach(lines, 0, 1, multipliers != null, rng))
            : Parallel.map(
                chunks,
                set.state.threads,
                chunk ->
                    drawEach(lines, chunk, chunks, multipliers != null, Rng.stream(seed, chunk)));
    if (multipliers != null) {
      parts.forEach(part -> multipliers.observe(part.weightedSums()));
    }
  }

  /** Of the groups of lines that fill a batch, draws every one in {@code chunks}. */
  private GaussianBatch drawEach(int[] lines, int chunk, int chunks, boolean weigh, Rng rng) {
    GaussianBatch batch = new GaussianBatch(prior.shared());
    EntryLaw own = prior.own();
    int lanes = GaussianBatch.LANES;
    for (int from = chunk * lanes; from < lines.length; from += chunks * lanes) {
      int[] group = Arrays.copyOfRange(lines, from, Math.min(lines.length, from + lanes));
      batch.clear(group.length);
      likelihood.read(group, batch);
      for (int lane = 0; own != null && lane < group.length; lane++) {
        for (int k = 0, at = group[lane] * width; k < width; k++, at++) {
          batch.setPrior(lane, k, own.means().data[at], own.precisions().data[at]);
        }
      }
      batch.draw(coefficients, group, relaxation.pull(), relaxation.noise(), weigh, rng);
    }
    return batch;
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
    DMatrixRMaj gradients = prior.pull(Matrices.rows(coefficients, rows));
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
