package org.rankwise.mode.lasso;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;

/** Norms, supports and numerical ranks. */
public final class Rows {
  /** Singular values below this share of the largest are rounding error. */
  private static final double ROUNDING = 1e-10;

  private Rows() {}

  /** Returns the length of each row. */
  public static double[] norms(DMatrixRMaj a) {
    double[] norms = new double[a.numRows];
    int width = a.numCols;
    Arrays.setAll(norms, j -> Math.sqrt(Matrices.dot(a.data, j * width, a.data, j * width, width)));
    return norms;
  }

  /** Returns the indices of the rows that are not zero. */
  public static int[] nonZero(DMatrixRMaj a) {
    double[] norms = norms(a);
    return IntStream.range(0, norms.length).filter(j -> norms[j] > 0).toArray();
  }

  /** Returns a matrix of {@code count} rows, zero but for those given, at these indices. */
  public static DMatrixRMaj scatter(DMatrixRMaj part, int[] indices, int count) {
    int width = part.numCols;
    DMatrixRMaj whole = new DMatrixRMaj(count, width);
    for (int i = 0; i < indices.length; i++) {
      System.arraycopy(part.data, i * width, whole.data, indices[i] * width, width);
    }
    return whole;
  }

  /** Counts the singular values, given in descending order, that are not rounding error. */
  public static int rank(double[] values) {
    return (int) Arrays.stream(values).filter(value -> value > ROUNDING * values[0]).count();
  }
}
