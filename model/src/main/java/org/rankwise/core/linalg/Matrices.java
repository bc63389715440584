package org.rankwise.core.linalg;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Slicing, scaling and sums. A method that returns a matrix leaves its arguments alone. */
public final class Matrices {
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private Matrices() {}

  /** Returns the dot product of two runs of {@code length} values. */
  public static double dot(double[] a, int fromA, double[] b, int fromB, int length) {
    double even = 0;
    double odd = 0;
    int k = 0;
    for (; k + 1 < length; k += 2) {
      even += a[fromA + k] * b[fromB + k];
      odd += a[fromA + k + 1] * b[fromB + k + 1];
    }
    return k < length ? even + odd + a[fromA + k] * b[fromB + k] : even + odd;
  }

  /** Returns the dot product of two vectors. */
  public static double dot(double[] a, double[] b) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = 0;
    for (; k + 3 < a.length; k += 4) {
      first += a[k] * b[k];
      second += a[k + 1] * b[k + 1];
      third += a[k + 2] * b[k + 2];
      fourth += a[k + 3] * b[k + 3];
    }
    return first + second + third + fourth + dot(a, k, b, k, a.length - k);
  }

  /** Returns the sum of the entrywise product. */
  public static double dot(DMatrixRMaj a, DMatrixRMaj b) {
    return dot(a.data, 0, b.data, 0, a.getNumElements());
  }

  /** Sets {@code product} to the matrix times the run of {@code x} that starts at {@code from}. */
  public static void timesVector(DMatrixRMaj matrix, double[] x, int from, double[] product) {
    double[] a = matrix.data;
    int width = matrix.numCols;
    int i = 0;
    // Four rows at once share each load of x and keep four sums in flight.
    for (; i + 3 < matrix.numRows; i += 4) {
      int row = i * width;
      double first = 0;
      double second = 0;
      double third = 0;
      double fourth = 0;
      for (int k = 0; k < width; k++) {
        double shared = x[from + k];
        first += a[row + k] * shared;
        second += a[row + width + k] * shared;
        third += a[row + 2 * width + k] * shared;
        fourth += a[row + 3 * width + k] * shared;
      }
      product[i] = first;
      product[i + 1] = second;
      product[i + 2] = third;
      product[i + 3] = fourth;
    }
    for (; i < matrix.numRows; i++) {
      product[i] = dot(a, i * width, x, from, width);
    }
  }

  /** Returns the matrix times a vector. */
  public static double[] timesVector(DMatrixRMaj matrix, double[] x) {
    double[] product = new double[matrix.numRows];
    timesVector(matrix, x, 0, product);
    return product;
  }

  /** Returns a matrix with one value throughout. */
  public static DMatrixRMaj filled(int rows, int columns, double value) {
    DMatrixRMaj matrix = zeros(rows, columns);
    matrix.fill(value);
    return matrix;
  }

  /** Returns the square matrix with these values on its diagonal. */
  public static DMatrixRMaj diagonal(double[] values) {
    requireFits(values.length, values.length);
    return CommonOps_DDRM.diag(values);
  }

  /** Returns the identity matrix. */
  public static DMatrixRMaj identity(int order) {
    requireFits(order, order);
    return CommonOps_DDRM.identity(order);
  }

  /** Returns the transpose. */
  public static DMatrixRMaj transpose(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(a, null);
  }

  /** Returns a multiple of the matrix. */
  public static DMatrixRMaj scaled(DMatrixRMaj a, double factor) {
    DMatrixRMaj scaled = a.copy();
    CommonOps_DDRM.scale(factor, scaled);
    return scaled;
  }

  /** Returns diag(factors) a. */
  public static DMatrixRMaj scaleRows(DMatrixRMaj a, double[] factors) {
    DMatrixRMaj scaled = a.copy();
    CommonOps_DDRM.multRows(factors, scaled);
    return scaled;
  }

  /** Returns a diag(factors). */
  public static DMatrixRMaj scaleColumns(DMatrixRMaj a, double[] factors) {
    DMatrixRMaj scaled = a.copy();
    CommonOps_DDRM.multCols(scaled, factors);
    return scaled;
  }

  /** Returns the sum of squares of each column. */
  public static double[] columnSquares(DMatrixRMaj a) {
    double[] squares = new double[a.numCols];
    for (int i = 0; i < a.numRows; i++) {
      for (int k = 0; k < a.numCols; k++) {
        double value = a.data[i * a.numCols + k];
        squares[k] += value * value;
      }
    }
    return squares;
  }

  /** Returns a copy of one column. */
  public static double[] column(DMatrixRMaj a, int index) {
    double[] column = new double[a.numRows];
    for (int i = 0; i < a.numRows; i++) {
      column[i] = a.data[i * a.numCols + index];
    }
    return column;
  }

  /** Overwrites one column. */
  public static void setColumn(DMatrixRMaj a, int index, double[] values) {
    for (int i = 0; i < a.numRows; i++) {
      a.data[i * a.numCols + index] = values[i];
    }
  }

  /** Multiplies one column in place. */
  public static void scaleColumn(DMatrixRMaj a, int index, double factor) {
    for (int i = 0; i < a.numRows; i++) {
      a.data[i * a.numCols + index] *= factor;
    }
  }

  /** Returns {@code count} adjacent columns. */
  public static DMatrixRMaj columns(DMatrixRMaj a, int from, int count) {
    DMatrixRMaj part = new DMatrixRMaj(a.numRows, count);
    for (int i = 0; i < a.numRows; i++) {
      System.arraycopy(a.data, i * a.numCols + from, part.data, i * count, count);
    }
    return part;
  }

  /** Returns the rows with these indices, in that order. */
  public static DMatrixRMaj rows(DMatrixRMaj a, int[] indices) {
    DMatrixRMaj part = zeros(indices.length, a.numCols);
    for (int i = 0; i < indices.length; i++) {
      System.arraycopy(a.data, indices[i] * a.numCols, part.data, i * a.numCols, a.numCols);
    }
    return part;
  }

  /** Returns the rows from {@code from} up to, but not including, {@code to}. */
  public static DMatrixRMaj rows(DMatrixRMaj a, int from, int to) {
    return DMatrixRMaj.wrap(
        to - from, a.numCols, Arrays.copyOfRange(a.data, from * a.numCols, to * a.numCols));
  }

  /** Returns the matrices, each with {@code rows} rows, side by side. */
  public static DMatrixRMaj beside(int rows, List<DMatrixRMaj> parts) {
    DMatrixRMaj joined = zeros(rows, parts.stream().mapToInt(part -> part.numCols).sum());
    int offset = 0;
    for (DMatrixRMaj part : parts) {
      for (int i = 0; i < rows; i++) {
        System.arraycopy(
            part.data, i * part.numCols, joined.data, i * joined.numCols + offset, part.numCols);
      }
      offset += part.numCols;
    }
    return joined;
  }

  /** Returns the square matrices along one diagonal. */
  public static DMatrixRMaj blockDiagonal(List<DMatrixRMaj> blocks) {
    int order = blocks.stream().mapToInt(block -> block.numRows).sum();
    DMatrixRMaj joined = zeros(order, order);
    int offset = 0;
    for (DMatrixRMaj block : blocks) {
      CommonOps_DDRM.insert(block, joined, offset, offset);
      offset += block.numRows;
    }
    return joined;
  }

  /** Adds a multiple of the identity in place. */
  public static void addToDiagonal(DMatrixRMaj a, double value) {
    for (int i = 0; i < a.numRows; i++) {
      a.data[i * a.numCols + i] += value;
    }
  }

  /** Copies the lower triangle over the upper one, in place, and returns its argument. */
  static DMatrixRMaj mirrorLower(DMatrixRMaj a) {
    for (int i = 0; i < a.numRows; i++) {
      for (int j = 0; j < i; j++) {
        a.unsafe_set(j, i, a.unsafe_get(i, j));
      }
    }
    return a;
  }

  static DMatrixRMaj zeros(int rows, int columns) {
    requireFits(rows, columns);
    return new DMatrixRMaj(rows, columns);
  }

  /**
   * Refuses NaN and infinities, which a decomposition would pass on or take for non-convergence.
   */
  static void requireFinite(DMatrixRMaj a, String operation) {
    for (int at = 0, size = a.getNumElements(); at < size; at++) {
      if (!Double.isFinite(a.data[at])) {
        throw new ArithmeticException(
            "%s was given %s, in row %d and column %d of its matrix. If the data have very large or very small values, rescale them."
                .formatted(operation, a.data[at], at / a.numCols + 1, at % a.numCols + 1));
      }
    }
  }

  /** EJML lets the length wrap around, and native code would then write past the array. */
  private static void requireFits(int rows, int columns) {
    if ((long) rows * columns > LONGEST_ARRAY) {
      throw new ArithmeticException(
          "The fit needs a dense matrix of %d x %d, but one may have at most 2,147,483,639 entries. Use fewer rows, columns or predictors."
              .formatted(rows, columns));
    }
  }
}
