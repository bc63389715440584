package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.GaussianBatch;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.Downdate;
import org.rankwise.mcmc.gibbs.conditionals.PrecisionAndScore;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * The likelihood of each row or column of a nearly full table whose cells count alike. Gradients
 * come from one matrix product, and a line's curvature is that of a complete line less its holes.
 */
final class DensePrecisionAndScore implements PrecisionAndScore {
  /** From this many coefficients on, filling a few holes costs far less than a factorisation. */
  private static final int FILL_WIDTH = 32;

  private static final double FEW_HOLES = 0.25;
  private static final int[] NO_HOLES = {};

  private final MarginSet set;
  private final DMatrixRMaj coefficients;
  private final DMatrixRMaj whitened;
  private final DMatrixRMaj gradients;

  /** The lines that have no holes, or had them filled. */
  private final BitSet whole = new BitSet();

  /** The curvature of a line with no holes. */
  private final DMatrixRMaj complete;

  /**
   * Takes the slopes of the whole table. With a {@code filler}, lines with few holes have them
   * simulated from the current coefficients, and then count as complete.
   */
  DensePrecisionAndScore(
      MarginSet set, DMatrixRMaj coefficients, DMatrixRMaj slopes, @Nullable Rng filler) {
    this.set = set;
    this.coefficients = coefficients;
    DMatrixRMaj features = set.features(set.free);
    whitened = Matrices.scaleRows(features, set.roots);
    complete = Dense.gram(whitened);
    int span = set.lines.span();
    double least = filler != null && features.numCols >= FILL_WIDTH ? (1 - FEW_HOLES) * span : span;
    for (int n = 0; n < set.count; n++) {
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

  static boolean suits(GibbsState state) {
    return state.weights == null
        && !state.cells.hasRepeats()
        && state.cells.observedShare() >= 1 - FEW_HOLES;
  }

  /** The holes are given their fitted values, which add nothing to the gradient, and taken away. */
  @Override
  public void read(int[] lines, GaussianBatch into) {
    int width = coefficients.numCols;
    int[][] holes = new int[lines.length][];
    Arrays.setAll(holes, lane -> holes(lines[lane]));
    int most = Arrays.stream(holes).mapToInt(own -> own.length).max().orElse(0);
    for (int done = 0; done < most; done += into.capacity()) {
      int count = Math.min(into.capacity(), most - done);
      for (int lane = 0; lane < lines.length; lane++) {
        int own = Math.max(0, Math.min(count, holes[lane].length - done));
        double root = Math.sqrt(set.multipliers[lines[lane]]);
        for (int n = 0; n < own; n++) {
          int from = holes[lane][done + n] * width;
          into.put(
              n,
              lane,
              root,
              whitened.data,
              from,
              Matrices.dot(whitened.data, from, coefficients.data, lines[lane] * width, width));
        }
        into.blank(own, count, lane);
      }
      into.sum(count);
    }
    into.negate();
    double[] scores = Dense.times(Matrices.rows(coefficients, lines), complete).data;
    for (int lane = 0; lane < lines.length; lane++) {
      double multiplier = set.multipliers[lines[lane]];
      for (int k = 0; k < width; k++) {
        scores[lane * width + k] += gradients.data[lines[lane] * width + k] / multiplier;
      }
      into.addSums(lane, multiplier, complete, scores, lane * width);
    }
  }

  @Override
  public Optional<Batch> batch(boolean withHoles) {
    int least =
        set.lines.span()
            - (withHoles ? Downdate.mostHoles(set.count, set.lines.span(), whitened.numCols) : 0);
    int[] lines = new int[set.count];
    int[][] holes = new int[set.count][];
    int count = 0;
    for (int n = 0; n < set.count; n++) {
      if (whole.get(n) || (set.multipliers[n] == 1 && set.lines.size(set.from + n) >= least)) {
        holes[count] = holes(n);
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

  private int[] holes(int line) {
    return whole.get(line) ? NO_HOLES : set.lines.holes(set.from + line);
  }
}
