package org.rankwise.mode.descent;

import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Matrices;

/**
 * A submatrix of the table, made of the {@link Tile}s of some row sets and column sets. It gives
 * products with S, the matrix of one value for each observed cell, such as the score.
 */
record Region(int rows, int columns, List<Part> parts) {
  /** A tile, with the rows from top to bottom and the columns from start to end that it fills. */
  record Part(Tile tile, int top, int bottom, int start, int end) {}

  /** Returns S right. */
  DMatrixRMaj times(Function<Tile, double[]> perCell, DMatrixRMaj right) {
    DMatrixRMaj sum = new DMatrixRMaj(rows, right.numCols);
    for (Part part : parts) {
      DMatrixRMaj own = Matrices.rows(right, part.start, part.end);
      addRows(part.tile.layout().times(perCell.apply(part.tile), own), part.top, sum);
    }
    return sum;
  }

  /** Returns S' left. */
  DMatrixRMaj transposeTimes(Function<Tile, double[]> perCell, DMatrixRMaj left) {
    DMatrixRMaj sum = new DMatrixRMaj(columns, left.numCols);
    for (Part part : parts) {
      DMatrixRMaj own = Matrices.rows(left, part.top, part.bottom);
      addRows(part.tile.layout().transposeTimes(perCell.apply(part.tile), own), part.start, sum);
    }
    return sum;
  }

  /** Returns S, newly formed. */
  DMatrixRMaj matrix(Function<Tile, double[]> perCell) {
    DMatrixRMaj matrix = new DMatrixRMaj(rows, columns);
    for (Part part : parts) {
      CommonOps_DDRM.insert(
          part.tile.layout().matrix(perCell.apply(part.tile)), matrix, part.top, part.start);
    }
    return matrix;
  }

  /** Adds left right' to the means. */
  void addProduct(DMatrixRMaj left, DMatrixRMaj right) {
    if (left.numCols == 0) {
      return;
    }
    for (Part part : parts) {
      part.tile.addProduct(
          Matrices.rows(left, part.top, part.bottom), Matrices.rows(right, part.start, part.end));
    }
  }

  /** Adds a matrix of the region's shape to the means. */
  void addMatrix(DMatrixRMaj matrix) {
    for (Part part : parts) {
      part.tile.addMatrix(
          CommonOps_DDRM.extract(matrix, part.top, part.bottom, part.start, part.end));
    }
  }

  /** Returns the largest curvature at any place, the repeats of a cell taken together. */
  double largestCurvature() {
    return parts.stream().mapToDouble(part -> part.tile.largestCurvature()).max().orElse(0);
  }

  private static void addRows(DMatrixRMaj block, int firstRow, DMatrixRMaj sum) {
    int offset = firstRow * sum.numCols;
    for (int k = 0; k < block.data.length; k++) {
      sum.data[offset + k] += block.data[k];
    }
  }
}
