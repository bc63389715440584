package org.rankwise.core.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.data.Partition;

/**
 * A term's matrix as M = left right'. A null left side is the identity, so that right is M'.
 *
 * <p>A low-rank term's left side has unit prior variance, so a new row's factors are N(0, I). Its
 * left side may have been dropped to save memory, which leaves it with no rows.
 */
public record Factors(@Nullable DMatrixRMaj left, DMatrixRMaj right) {
  private static final int BATCH_COLUMNS = 256;
  private static final int BATCH_VALUES = 250_000;

  /**
   * Returns a term's matrix spread over the responses, given the entries of M that can be non-zero.
   */
  public static Factors ofFreeEntries(WorkingTerm term, DMatrixRMaj entries) {
    DMatrixRMaj matrix =
        term.design().isIdentity() && !term.rows().isWhole() ? term.rows().pad(entries) : entries;
    DMatrixRMaj across = term.columnDesign();
    if (across != null) {
      return new Factors(matrix, across);
    }
    DMatrixRMaj transposed = Matrices.transpose(matrix);
    return new Factors(
        null, term.columns().isWhole() ? transposed : term.columns().pad(transposed));
  }

  /** Adds each draw's M to a sum. Their factors go side by side into a few large products. */
  static void addAll(List<Factors> draws, DMatrixRMaj sum) {
    int widest = Math.min(BATCH_COLUMNS, BATCH_VALUES / Math.max(1, sum.numRows + sum.numCols));
    List<DMatrixRMaj> lefts = new ArrayList<>();
    List<DMatrixRMaj> rights = new ArrayList<>();
    int width = 0;
    for (int s = 0; s < draws.size(); s++) {
      Factors draw = draws.get(s);
      if (draw.left == null) {
        CommonOps_DDRM.addEquals(sum, draw.matrix());
      } else {
        lefts.add(draw.left);
        rights.add(draw.right);
        width += draw.right.numCols;
      }
      if (width > 0 && (width >= widest || s == draws.size() - 1)) {
        Dense.addOuter(1, joined(lefts), joined(rights), sum);
        lefts.clear();
        rights.clear();
        width = 0;
      }
    }
  }

  private static DMatrixRMaj joined(List<DMatrixRMaj> sides) {
    return sides.size() == 1 ? sides.get(0) : Matrices.beside(sides.get(0).numRows, sides);
  }

  /** Returns one entry of M. */
  public double entry(int row, int column) {
    int rank = right.numCols;
    return left == null
        ? right.data[column * rank + row]
        : Matrices.dot(left.data, row * rank, right.data, column * rank, rank);
  }

  /** Returns the number of rows of M. */
  int height() {
    return left == null ? right.numCols : left.numRows;
  }

  /** Returns M, newly formed. */
  public DMatrixRMaj matrix() {
    return left == null ? Matrices.transpose(right) : Dense.outer(left, right);
  }

  /** Returns design x left, the side that multiplies right'. A null design is the identity. */
  public DMatrixRMaj features(@Nullable DMatrixRMaj design) {
    if (design == null) {
      return Objects.requireNonNull(left);
    }
    return left == null ? design : Dense.times(design, left);
  }

  /**
   * Multiplies each entry of M by a factor that depends on its row's set and its column: a row per
   * set. The rank grows only if those factors are not a product of a row's and a column's.
   */
  public Factors scaledBySets(Partition rowSets, DMatrixRMaj factors) {
    // Each set is brought to unit size first, or a small one would drown in the others' rounding.
    double[] sizes =
        Arrays.stream(Matrices.columnSquares(Matrices.transpose(factors)))
            .map(square -> square > 0 ? Math.sqrt(square) : 1)
            .toArray();
    Svd svd =
        Dense.svd(
            Matrices.scaleRows(factors, Arrays.stream(sizes).map(size -> 1 / size).toArray()));
    DMatrixRMaj own = Objects.requireNonNull(left);
    List<DMatrixRMaj> lefts = new ArrayList<>();
    List<DMatrixRMaj> rights = new ArrayList<>();
    for (int k = 0; k < svd.values().length && svd.values()[k] > 1e-14 * svd.values()[0]; k++) {
      double[] bySet = Matrices.column(Matrices.scaleRows(svd.left(), sizes), k);
      double size = svd.values()[k];
      lefts.add(
          Matrices.scaleRows(
              own,
              IntStream.range(0, own.numRows)
                  .mapToDouble(i -> size * bySet[rowSets.setOf(i)])
                  .toArray()));
      rights.add(Matrices.scaleRows(right, Matrices.column(svd.right(), k)));
    }
    return new Factors(Matrices.beside(own.numRows, lefts), Matrices.beside(right.numRows, rights));
  }

  /** Returns x'M, for one row of predictors. */
  public double[] combine(double[] x) {
    return Matrices.timesVector(
        right, left == null ? x : Dense.times(DMatrixRMaj.wrap(1, x.length, x), left).data);
  }

  /** Returns the number of values held. */
  public long size() {
    return (long) right.getNumElements() + (left == null ? 0 : left.getNumElements());
  }
}
