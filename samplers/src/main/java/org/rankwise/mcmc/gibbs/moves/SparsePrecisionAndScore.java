package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.CompressedCells;
import org.rankwise.mcmc.gibbs.conditionals.GramSums;
import org.rankwise.mcmc.gibbs.conditionals.PrecisionAndScore;

/**
 * The likelihood's precision and score from a sparse table, in one pass over the cells of a row (or
 * column). Its features are gathered beside the observations less the fixed terms, so one Gram
 * matrix holds both F'F and F'y.
 */
final class SparsePrecisionAndScore implements PrecisionAndScore {
  private static final ThreadLocal<DMatrixRMaj> GATHERED =
      ThreadLocal.withInitial(() -> new DMatrixRMaj(0, 0));

  private static final ThreadLocal<DMatrixRMaj> GRAM =
      ThreadLocal.withInitial(() -> new DMatrixRMaj(0, 0));

  private static final int CACHE_LINE = 8;

  /** The values of {@link #others} that a core can expect to keep in its share of the caches. */
  private static final int CACHED_VALUES = 1 << 19;

  /** Fewer cells of a row in each band would not repay a visit to the row's sums. */
  private static final int LEAST_BAND_CELLS = 64;

  /** How often a run should use each row of a band that it has fetched. */
  private static final int USES = 20;

  private final MarginSet set;
  private final DMatrixRMaj coefficients;
  private final DMatrixRMaj fixedCoefficients;
  private final double[] observed;

  /**
   * For each index of the other margin, its free features, a one and its fixed features, all times
   * the root of its precision. They lie together because each visit is a cache miss.
   */
  private final DMatrixRMaj others;

  private final int stride;
  private final double cellsPerRow;

  /** Above one, runs of rows go through {@link #others} together, a band of it at a time. */
  private final int bands;

  SparsePrecisionAndScore(MarginSet set, DMatrixRMaj coefficients) {
    this.set = set;
    this.coefficients = coefficients;
    fixedCoefficients = set.coefficients(set.fixed);
    observed =
        set.side == Margin.ROWS ? set.state.cells.values() : set.state.cells.valuesByColumn();
    int span = set.lines.span();
    others =
        Matrices.beside(
            span,
            Stream.of(
                    set.free.stream().map(set.side::opposite),
                    Stream.of(Matrices.filled(span, 1, 1)),
                    set.fixed.stream().map(set.side::opposite))
                .flatMap(parts -> parts)
                .toList());
    CommonOps_DDRM.multRows(set.roots, others);
    stride = coefficients.numCols + 1;
    int[] start = set.lines.start();
    cellsPerRow = (double) (start[set.from + set.count] - start[set.from]) / set.count;
    bands =
        (int) Math.min(others.getNumElements() / CACHED_VALUES + 1, cellsPerRow / LEAST_BAND_CELLS);
  }

  @Override
  public int leastRun() {
    return bands > 1 ? (int) (USES * (double) others.numRows / cellsPerRow) : 1;
  }

  @Override
  public PrecisionAndScore on(int[] run) {
    if (bands <= 1) {
      return this;
    }
    int[] start = set.lines.start();
    int[] other = set.lines.other();
    int[] next = Arrays.stream(run).map(n -> start[set.from + n]).toArray();
    double[][] grams = new double[run.length][stride * stride];
    for (int band = 1; band <= bands; band++) {
      int limit = (int) ((long) others.numRows * band / bands);
      for (int r = 0; r < run.length; r++) {
        int first = next[r];
        int last = start[set.from + run[r] + 1];
        int end = first;
        while (end < last && other[end] < limit) {
          end++;
        }
        GramSums.add(gather(run[r], first, end), set.multipliers[run[r]], grams[r]);
        next[r] = end;
      }
    }
    return (n, curvature, gradient) ->
        split(n, grams[Arrays.binarySearch(run, n)], curvature, gradient);
  }

  @Override
  public void read(int n, double[] curvature, double[] gradient) {
    // A new array for each row would flush the features out of the cache.
    DMatrixRMaj gram = GRAM.get();
    gram.reshape(stride, stride);
    gram.zero();
    int[] start = set.lines.start();
    GramSums.add(
        gather(n, start[set.from + n], start[set.from + n + 1]), set.multipliers[n], gram.data);
    split(n, gram.data, curvature, gradient);
  }

  private void split(int n, double[] gram, double[] curvature, double[] gradient) {
    int width = gradient.length;
    System.arraycopy(gram, width * stride, gradient, 0, width);
    for (int a = 0; a < width; a++) {
      System.arraycopy(gram, a * stride, curvature, a * width, a + 1);
      double own = coefficients.data[n * width + a];
      gradient[a] -= Matrices.dot(gram, a * stride, coefficients.data, n * width, a + 1);
      for (int b = 0; b < a; b++) {
        gradient[b] -= gram[a * stride + b] * own;
      }
    }
  }

  /** Gathers the cells of row n at the positions from {@code first} up to {@code end}. */
  private DMatrixRMaj gather(int n, int first, int end) {
    CompressedCells compressed = set.lines;
    int[] other = compressed.other();
    int fixedWidth = fixedCoefficients.numCols;
    DMatrixRMaj gathered = GATHERED.get();
    gathered.reshape(end - first, stride);
    double[] target = gathered.data;
    // This loop touches every cache line of each row. Its loads do not wait for each other, so
    // their misses overlap, and the copies that follow find the rows at hand.
    for (int k = 0; k < gathered.numRows; k++) {
      int start = other[first + k] * others.numCols;
      for (int f = 0; f < stride - 1; f += CACHE_LINE) {
        target[k * stride + f] = others.data[start + f];
      }
      int from = start + stride;
      double value = others.data[from - 1] * observed[first + k];
      for (int f = 0; f < fixedWidth; f++) {
        value -= fixedCoefficients.data[n * fixedWidth + f] * others.data[from + f];
      }
      target[k * stride + stride - 1] = value;
    }
    for (int k = 0; k < gathered.numRows; k++) {
      System.arraycopy(
          others.data, other[first + k] * others.numCols, target, k * stride, stride - 1);
    }
    GramSums.weigh(gathered, set.state.weights, compressed, first);
    return gathered;
  }
}
