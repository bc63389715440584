package org.rankwise.mode.lasso;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;

/** The curvature G of a quadratic loss, usually X'X. It need not be held whole. */
public interface Gram {
  /** Returns the diagonal. Callers must not change it. */
  double[] diagonal();

  /** Returns the rows and columns with these indices. */
  double[][] block(int[] indices);

  /** Returns G b, where b is zero but for the given rows, at these indices. */
  DMatrixRMaj times(int[] indices, DMatrixRMaj rows);

  /** Wraps a positive semi-definite matrix, which must not change afterwards. */
  static Gram of(DMatrixRMaj matrix) {
    double[] diagonal =
        IntStream.range(0, matrix.numRows).mapToDouble(j -> matrix.get(j, j)).toArray();
    return new Gram() {
      @Override
      public double[] diagonal() {
        return diagonal;
      }

      @Override
      public double[][] block(int[] indices) {
        double[][] block = new double[indices.length][indices.length];
        for (int i = 0; i < indices.length; i++) {
          for (int j = 0; j < indices.length; j++) {
            block[i][j] = matrix.unsafe_get(indices[i], indices[j]);
          }
        }
        return block;
      }

      @Override
      public DMatrixRMaj times(int[] indices, DMatrixRMaj rows) {
        return Dense.inner(Matrices.rows(matrix, indices), rows);
      }
    };
  }

  /** Returns the identity, under which the group lasso is a threshold. */
  static Gram identity(int order) {
    double[] ones = Matrices.filled(order, 1, 1).data;
    return new Gram() {
      @Override
      public double[] diagonal() {
        return ones;
      }

      @Override
      public double[][] block(int[] indices) {
        return Matrices.identity(indices.length).get2DData();
      }

      @Override
      public DMatrixRMaj times(int[] indices, DMatrixRMaj rows) {
        return Rows.scatter(rows, indices, order);
      }
    };
  }

  /** Returns X'X: cached, unless X is so wide that products through it are cheaper. */
  static Gram ofPredictors(DMatrixRMaj x) {
    if (x.numCols <= 4L * x.numRows && x.numCols <= 2000) {
      return of(Dense.gram(x));
    }
    DMatrixRMaj columns = Matrices.transpose(x);
    double[] squares = Matrices.columnSquares(x);
    return new Gram() {
      @Override
      public double[] diagonal() {
        return squares;
      }

      @Override
      public double[][] block(int[] indices) {
        DMatrixRMaj chosen = Matrices.rows(columns, indices);
        return Dense.outer(chosen, chosen).get2DData();
      }

      @Override
      public DMatrixRMaj times(int[] indices, DMatrixRMaj rows) {
        return Dense.times(columns, Dense.inner(Matrices.rows(columns, indices), rows));
      }
    };
  }
}
