package org.rankwise.gibbs;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.linalg.Matrices;
import org.rankwise.problem.Lines;

/**
 * Evidence from a sparse table, in one pass over a line's cells. Its features are gathered beside
 * the observations less the fixed terms, so one Gram matrix holds both F'F and F'y.
 */
final class SparseEvidence implements LineEvidence {
  private final LineSet set;
  private final DMatrixRMaj coefficients;
  private final DMatrixRMaj whitened;
  private final DMatrixRMaj fixedCoefficients;
  private final DMatrixRMaj fixedFeatures;

  SparseEvidence(LineSet set, DMatrixRMaj coefficients) {
    this.set = set;
    this.coefficients = coefficients;
    whitened = set.features(set.free);
    CommonOps_DDRM.multRows(set.roots, whitened);
    fixedCoefficients = set.coefficients(set.fixed);
    fixedFeatures = set.features(set.fixed);
  }

  @Override
  public void read(int n, double[] curvature, double[] gradient) {
    Lines lines = set.lines;
    int line = set.from + n;
    int width = gradient.length;
    int stride = width + 1;
    int fixedWidth = fixedFeatures.numCols;
    double[] observed = set.state.cells.values();
    DMatrixRMaj gathered = new DMatrixRMaj(lines.size(line), stride);
    for (int k = 0; k < gathered.numRows; k++) {
      int at = lines.start()[line] + k;
      int other = lines.other()[at];
      System.arraycopy(whitened.data, other * width, gathered.data, k * stride, width);
      double known =
          Matrices.dot(
              fixedCoefficients.data,
              n * fixedWidth,
              fixedFeatures.data,
              other * fixedWidth,
              fixedWidth);
      gathered.data[k * stride + width] = set.roots[other] * (observed[lines.cell(at)] - known);
    }
    Squares.weigh(gathered, set.state.weights, lines, line);
    double[] gram = new double[stride * stride];
    Squares.add(gathered, set.multipliers[n], gram);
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
}
