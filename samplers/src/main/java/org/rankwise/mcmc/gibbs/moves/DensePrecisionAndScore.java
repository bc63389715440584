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
 * Evidence from a well-filled table. Gradients come from one matrix product, and a line's curvature
 * is that of a complete line less its holes.
 */
final class DensePrecisionAndScore implements PrecisionAndScore {
  /** From this many coefficients on, filling a few holes costs far less than a factorisation. */
  private static final int FILL_WIDTH = 24;

  private static final double FILL_SHARE = 0.25;

  private static final int[] NO_HOLES = {};

  private final MarginSet set;
  private final DMatrixRMaj whitened;
  private final DMatrixRMaj gradients;

  /** The lines that have no holes, or had them filled. */
  private final BitSet whole = new BitSet();

  /** The curvature of a line with no holes, where all cells count alike. */
  private final @Nullable DMatrixRMaj complete;

  /**
   * Takes the slopes of the whole table. With a {@code filler}, lines with few holes have them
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
      int line = set.from + n;
      for (int hole : set.lines.holes(line)) {
        slopes.unsafe_set(
            byRow ? line : hole, byRow ? hole : line, set.roots[hole] * filler.normal());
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
    CompressedCells lines = set.lines;
    int line = set.from + n;
    double multiplier = set.multipliers[n];
    if (complete != null && 2 * lines.size(line) > lines.span()) {
      for (int k = 0; k < curvature.length; k++) {
        curvature[k] = multiplier * complete.data[k];
      }
      if (lines.size(line) < lines.span()) {
        GramSums.add(Matrices.rows(whitened, lines.holes(line)), -multiplier, curvature);
      }
      return;
    }
    Arrays.fill(curvature, 0);
    DMatrixRMaj seen = Matrices.rows(whitened, lines.observed(line));
    GramSums.weigh(seen, set.state.weights, lines, lines.start()[line]);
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
    int[] lines = new int[set.count];
    int[][] holes = new int[set.count][];
    int count = 0;
    for (int n = 0; n < set.count; n++) {
      if (whole.get(n) || (set.multipliers[n] == 1 && set.lines.size(set.from + n) >= least)) {
        holes[count] = whole.get(n) ? NO_HOLES : set.lines.holes(set.from + n);
        lines[count++] = n;
      }
    }
    int[] chosen = Arrays.copyOf(lines, count);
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
