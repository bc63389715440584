package org.rankwise.gibbs;

import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.linalg.Matrices;
import org.rankwise.problem.Lines;

/**
 * Evidence from a sparse table, in one pass over a line's cells. Its features are gathered beside
 * the observations less the fixed terms, so one Gram matrix holds both F'F and F'y.
 */
final class SparseEvidence implements LineEvidence {
  private static final ThreadLocal<DMatrixRMaj> GATHERED =
      ThreadLocal.withInitial(() -> new DMatrixRMaj(0, 0));

  private static final int CACHE_LINE = 8;

  private final LineSet set;
  private final DMatrixRMaj coefficients;
  private final DMatrixRMaj fixedCoefficients;
  private final double[] observed;

  /**
   * For each line of the other side, its free features, a one and its fixed features, all times the
   * root of its precision. They lie together because each visit is a cache miss.
   */
  private final DMatrixRMaj others;

  SparseEvidence(LineSet set, DMatrixRMaj coefficients) {
    this.set = set;
    this.coefficients = coefficients;
    fixedCoefficients = set.coefficients(set.fixed);
    observed = set.side == Side.ROWS ? set.state.cells.values() : set.state.cells.valuesByColumn();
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
  }

  @Override
  public void read(int n, double[] curvature, double[] gradient) {
    int width = gradient.length;
    int stride = width + 1;
    double[] gram = new double[stride * stride];
    Squares.add(gather(n, stride), set.multipliers[n], gram);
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

  private DMatrixRMaj gather(int n, int stride) {
    Lines lines = set.lines;
    int first = lines.start()[set.from + n];
    int[] other = lines.other();
    int fixedWidth = fixedCoefficients.numCols;
    DMatrixRMaj gathered = GATHERED.get();
    gathered.reshape(lines.size(set.from + n), stride);
    double[] target = gathered.data;
    // This loop touches every cache line of each row. Its loads do not wait for each other, so
    // their
    // misses overlap, and the copies that follow find the rows at hand.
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
    Squares.weigh(gathered, set.state.weights, lines, set.from + n);
    return gathered;
  }
}
