package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.CompressedCells;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.Downdate;
import org.rankwise.mcmc.gibbs.conditionals.GramSums;
import org.rankwise.mcmc.gibbs.conditionals.PrecisionAndScore;

/**
 * The likelihood's precision and score from a well-filled table. Scores come from one matrix
 * product, and the precision of a row (or column) is that of a complete one less its holes.
 */
final class DensePrecisionAndScore implements PrecisionAndScore {
  /** From this many coefficients on, filling a few holes costs far less than a factorisation. */
  private static final int FILL_WIDTH = 24;

  private static final double FILL_SHARE = 0.25;

  private static final int[] NO_HOLES = {};

  private final MarginSet set;
  private final DMatrixRMaj whitened;
  private final DMatrixRMaj gradients;

  /** The rows that have no holes, or had them filled. */
  private final BitSet whole = new BitSet();

  /** The curvature of a row with no holes, where all cells count alike. */
  private final @Nullable DMatrixRMaj complete;

  /**
   * Takes the slopes of the whole table. With a {@code filler}, rows with few holes have them
   * simulated from the current coefficients, and then count as complete.
   */
  DensePrecisionAndScore(MarginSet set, DMatrixRMaj slopes, @Nullable Rng filler) {
    this.set = set;
    DMatrixRMaj features = set.features(set.free);
    whitened = Matrices.scaleRows(features, set.roots);
    boolean even = set.state.weights == null && !set.state.cells.hasRepeats();
    complete = even ? Dense.gram(whitened) : null;
    int span = set.lines.span();
    double least =
        filler != null && features.numCols >= FILL_WIDTH ? (1 - FILL_SHARE) * span : span;
    for (int n = 0; even && n < set.count; n++) {
      whole.set(n, set.multipliers[n] == 1 && set.lines.size(set.from + n) >= least);
    }
    boolean byRow = set.side == Margin.ROWS;
    for (int n = whole.nextSetBit(0);
        filler != null && least < span && n >= 0;
        n = whole.nextSetBit(n + 1)) {
      int index = set.from + n;
      for (int hole : set.lines.holes(index)) {
        slopes.unsafe_set(
            byRow ? index : hole, byRow ? hole : index, set.roots[hole] * filler.normal());
      }
    }
    boolean all = set.count == set.lines.count();
    gradients =
        byRow
            ? Dense.times(
                all ? slopes : Matrices.rows(slopes, set.from, set.from + set.count), features)
            : Dense.inner(all ? slopes : Matrices.columns(slopes, set.from, set.count), features);
  }

  @Override
  public void read(int n, double[] curvature, double[] gradient) {
    System.arraycopy(gradients.data, n * gradient.length, gradient, 0, gradient.length);
    CompressedCells observed = set.lines;
    int index = set.from + n;
    double multiplier = set.multipliers[n];
    if (complete != null && 2 * observed.size(index) > observed.span()) {
      for (int k = 0; k < curvature.length; k++) {
        curvature[k] = multiplier * complete.data[k];
      }
      if (observed.size(index) < observed.span()) {
        GramSums.add(Matrices.rows(whitened, observed.holes(index)), -multiplier, curvature);
      }
      return;
    }
    Arrays.fill(curvature, 0);
    DMatrixRMaj seen = Matrices.rows(whitened, observed.observed(index));
    GramSums.weigh(seen, set.state.weights, observed, observed.start()[index]);
    GramSums.add(seen, multiplier, curvature);
  }

  @Override
  public Optional<Batch> batch(boolean withHoles) {
    if (complete == null) {
      return Optional.empty();
    }
    int least =
        set.lines.span()
            - (withHoles ? Downdate.mostHoles(set.count, set.lines.span(), whitened.numCols) : 0);
    int[] rows = new int[set.count];
    int[][] holes = new int[set.count][];
    int count = 0;
    for (int n = 0; n < set.count; n++) {
      if (whole.get(n) || (set.multipliers[n] == 1 && set.lines.size(set.from + n) >= least)) {
        holes[count] = whole.get(n) ? NO_HOLES : set.lines.holes(set.from + n);
        rows[count++] = n;
      }
    }
    int[] chosen = Arrays.copyOf(rows, count);
    return count < 2
        ? Optional.empty()
        : Optional.of(
            new Batch(
                chosen,
                whitened,
                complete,
                count == set.count ? gradients : Matrices.rows(gradients, chosen),
                Arrays.copyOf(holes, count)));
  }
}
