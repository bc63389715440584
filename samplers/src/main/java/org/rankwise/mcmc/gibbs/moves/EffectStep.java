package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.CompressedCells;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.NewtonStep;
import org.rankwise.mcmc.gibbs.conditionals.StepSizes;
import org.rankwise.mcmc.gibbs.state.EffectState;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * Moves the matrix of an {@link EffectState} by {@link NewtonStep}s, which are exact draws where
 * the cells are Gaussian. A design that selects, such as groups, cuts the matrix into blocks that
 * share no cell. The cost follows the cells and the size of the matrix.
 */
public final class EffectStep implements Move {
  /** More coordinates than this in one step would be accepted too rarely, and cost their square. */
  private static final int MOST_COORDINATES = 40;

  /** The most features that are held at a time, where each cell has its own. */
  private static final int MOST_FEATURES = 8_000_000;

  private final int index;
  private final DesignMatrix down;
  private final @Nullable DMatrixRMaj across;

  /** A block's rows and columns of M. */
  private final int height;

  private final int width;
  private final CompressedCells blocks;
  private final StepSizes angles = NewtonStep.angles();

  /** Prepares the move of term number {@code index}. */
  public EffectStep(Problem problem, int index) {
    this.index = index;
    WorkingTerm term = problem.terms().get(index);
    down = term.design();
    across = term.columnDesign();
    height = down.predictors();
    width = across == null ? 1 : across.numCols;
    blocks = sortedByBlock(problem.cells());
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    EffectState effects = (EffectState) state.terms.get(index);
    int size = height * width;
    int longest = Math.max(1, Math.min(MOST_COORDINATES, MOST_FEATURES / blocks.span()));
    int runs = (size + longest - 1) / longest;
    angles.reserve(Math.multiplyExact(runs, blocks.count()));
    for (int run = 0; run < runs; run++) {
      int from = size * run / runs;
      move(state, effects, from, size * (run + 1) / runs - from, run * blocks.count(), rng);
      state.effectsChanged();
    }
  }

  @Override
  public String draws() {
    return "the effects of groups and designs";
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    angles.saveOrRestore(checkpoint);
  }

  /**
   * Moves {@code count} adjacent coordinates of every block, numbering the steps from {@code
   * first}.
   */
  private void move(
      GibbsState state, EffectState effects, int from, int count, int first, Rng rng) {
    CoefficientLikelihood target =
        new CoefficientLikelihood(
            new CellExpansions(state), blocks, features(state.cells, from, count), state.means());
    DMatrixRMaj prior = new DMatrixRMaj(count, count);
    NewtonStep step = new NewtonStep(prior, angles, state.warmingUp);
    double[] precisions = effects.precisions();
    double[] matrix = effects.transposed.data;
    double[] values = new double[count];
    int[] places = new int[count];
    for (int column : across == null ? effects.freeColumns : new int[] {0}) {
      for (int row : down.selects() ? effects.freeRows : new int[] {0}) {
        for (int c = 0; c < count; c++) {
          int j = column + (from + c) / height;
          places[c] = j * down.width() + row + (from + c) % height;
          values[c] = matrix[places[c]];
          prior.unsafe_set(c, c, precisions[j]);
        }
        int block = block(row, column);
        target.select(block, values);
        step.run(target, values, first + block, rng);
        for (int c = 0; c < count; c++) {
          matrix[places[c]] = values[c];
        }
      }
    }
  }

  /** Returns what the coordinates multiply, with a row for each {@link #key}. */
  private DMatrixRMaj features(Cells cells, int from, int count) {
    DMatrixRMaj features = new DMatrixRMaj(blocks.span(), count);
    boolean byCell = !down.selects() && across != null;
    for (int key = 0; key < features.numRows; key++) {
      for (int c = 0; c < count; c++) {
        double x =
            down.selects()
                ? 1
                : down.matrix().get(byCell ? cells.row(key) : key, (from + c) % height);
        double z =
            across == null ? 1 : across.get(byCell ? cells.column(key) : key, (from + c) / height);
        features.unsafe_set(key, c, x * z);
      }
    }
    return features;
  }

  /** Returns the least that a cell's features depend on: nothing, its column, its row or itself. */
  private int key(Cells cells, int cell) {
    if (down.selects()) {
      return across == null ? 0 : cells.column(cell);
    }
    return across == null ? cells.row(cell) : cell;
  }

  private int block(int level, int column) {
    return (across == null ? column : 0) * (down.selects() ? down.width() : 1)
        + (down.selects() ? level : 0);
  }

  private CompressedCells sortedByBlock(Cells cells) {
    int count =
        Math.multiplyExact(across == null ? cells.columns() : 1, down.selects() ? down.width() : 1);
    int[] kept =
        IntStream.range(0, cells.count())
            .filter(cell -> down.level(cells.row(cell)) >= 0)
            .toArray();
    IntUnaryOperator blockOf = cell -> block(down.level(cells.row(cell)), cells.column(cell));
    int[] start = new int[count + 1];
    Arrays.stream(kept).forEach(cell -> start[blockOf.applyAsInt(cell) + 1]++);
    Arrays.parallelPrefix(start, Integer::sum);
    int[] next = start.clone();
    int[] sorted = new int[kept.length];
    Arrays.stream(kept).forEach(cell -> sorted[next[blockOf.applyAsInt(cell)]++] = cell);
    int[] keys = Arrays.stream(sorted).map(cell -> key(cells, cell)).toArray();
    return new CompressedCells(start, keys, sorted, Arrays.stream(keys).max().orElse(0) + 1);
  }
}
