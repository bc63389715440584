package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.GaussianBatch;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.Downdate;
import org.rankwise.mcmc.gibbs.conditionals.PrecisionAndScore;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * The likelihood of each row or column of a nearly full table most of whose cells count alike.
 * Gradients come from one matrix product, and a line's curvature is that of a complete line less
 * its holes, plus that of its weighted cells.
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

  /** The columns whose cells all have weight 1. */
  private final BitSet even;

  private final boolean allEven;

  /** The lines that have no holes, or had them filled. */
  private final BitSet whole = new BitSet();

  /** The curvature of a line with no holes, from its cells of weight 1. */
  private final DMatrixRMaj complete;

  /**
   * Takes the slopes of the whole table. With a {@code filler}, lines with few holes have them
   * simulated from the current coefficients, and then count as complete.
   */
  DensePrecisionAndScore(
      MarginSet set,
      BitSet even,
      DMatrixRMaj coefficients,
      DMatrixRMaj slopes,
      @Nullable Rng filler) {
    this.set = set;
    this.coefficients = coefficients;
    DMatrixRMaj features = set.features(set.free);
    whitened = Matrices.scaleRows(features, set.roots);
    this.even = even;
    allEven = even.cardinality() == set.state.cells.columns();
    complete =
        Dense.gram(
            allEven || set.side == Margin.COLUMNS
                ? whitened
                : Matrices.rows(whitened, even.stream().toArray()));
    int span = set.lines.span();
    double least = filler != null && features.numCols >= FILL_WIDTH ? (1 - FEW_HOLES) * span : span;
    for (int n = 0; n < set.count; n++) {
      whole.set(n, isPlain(n) && set.lines.size(set.from + n) >= least);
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

  /** Returns the columns whose cells all have weight 1, if those hold most of the table. */
  static Optional<BitSet> evenColumns(GibbsState state) {
    Cells cells = state.cells;
    if (cells.hasRepeats() || cells.observedShare() < 1 - FEW_HOLES) {
      return Optional.empty();
    }
    BitSet even = new BitSet();
    even.set(0, cells.columns());
    double[] weights = state.weights;
    for (int cell = 0; weights != null && cell < weights.length; cell++) {
      if (weights[cell] != 1) {
        even.clear(cells.column(cell));
      }
    }
    return Optional.of(even).filter(chosen -> 2 * chosen.cardinality() >= cells.columns());
  }

  /**
   * Cells are given their fitted values, which add nothing to the gradient. Holes are taken away.
   */
  @Override
  public void read(int[] lines, GaussianBatch into) {
    int width = coefficients.numCols;
    add(lines, Arrays.stream(lines).mapToObj(this::holes).toArray(int[][]::new), false, into);
    into.negate();
    if (!allEven) {
      add(lines, Arrays.stream(lines).mapToObj(this::weighted).toArray(int[][]::new), true, into);
    }
    double[] scores = Dense.times(Matrices.rows(coefficients, lines), complete).data;
    for (int lane = 0; lane < lines.length; lane++) {
      double multiplier = set.multipliers[lines[lane]];
      boolean shares = sharesCurvature(lines[lane]);
      for (int k = 0, at = lane * width; k < width; k++, at++) {
        scores[at] =
            (shares ? scores[at] : 0) + gradients.data[lines[lane] * width + k] / multiplier;
      }
      into.addSums(
          lane, multiplier, shares ? complete : complete.createLike(), scores, lane * width);
    }
  }

  /**
   * Adds each line's cells: holes by the other side's index, or weighted cells by their position.
   */
  private void add(int[] lines, int[][] cells, boolean weighted, GaussianBatch into) {
    int width = coefficients.numCols;
    int most = Arrays.stream(cells).mapToInt(own -> own.length).max().orElse(0);
    for (int done = 0; done < most; done += into.capacity()) {
      int count = Math.min(into.capacity(), most - done);
      for (int lane = 0; lane < lines.length; lane++) {
        int own = Math.max(0, Math.min(count, cells[lane].length - done));
        for (int n = 0; n < own; n++) {
          int cell = cells[lane][done + n];
          int from = (weighted ? set.lines.other()[cell] : cell) * width;
          double weight =
              set.multipliers[lines[lane]]
                  * (weighted ? set.state.weight(set.lines.cell(cell)) : 1);
          into.put(
              n,
              lane,
              Math.sqrt(weight),
              whitened.data,
              from,
              Matrices.dot(whitened.data, from, coefficients.data, lines[lane] * width, width));
        }
        into.blank(own, count, lane);
      }
      into.sum(count);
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
      if (whole.get(n) || (isPlain(n) && set.lines.size(set.from + n) >= least)) {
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

  private boolean isEven(int line, int other) {
    return even.get(set.side == Margin.ROWS ? other : set.from + line);
  }

  private boolean sharesCurvature(int line) {
    return set.side == Margin.ROWS || even.get(set.from + line);
  }

  /** Tells whether a line's curvature is just that of a complete line, less its holes. */
  private boolean isPlain(int line) {
    return set.multipliers[line] == 1
        && (set.side == Margin.ROWS ? allEven : even.get(set.from + line));
  }

  private int[] holes(int line) {
    if (whole.get(line)) {
      return NO_HOLES;
    }
    int[] holes = set.lines.holes(set.from + line);
    return allEven ? holes : Arrays.stream(holes).filter(other -> isEven(line, other)).toArray();
  }

  private int[] weighted(int line) {
    int[] start = set.lines.start();
    return IntStream.range(start[set.from + line], start[set.from + line + 1])
        .filter(at -> !isEven(line, set.lines.other()[at]))
        .toArray();
  }
}
