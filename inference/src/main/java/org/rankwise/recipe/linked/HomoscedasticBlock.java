package org.rankwise.recipe.linked;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Scope;
import org.rankwise.data.Table;
import org.rankwise.model.Design;
import org.rankwise.model.Term;

/** Cells with one noise level, less the rows and columns that are missing from them throughout. */
final class HomoscedasticBlock {
  /** A Gram matrix cannot show a noise variance below this share of the block's mean square. */
  private static final double FLOOR = 1e-12;

  private final int[] rows;
  private final int[] columns;
  private final int centredRows;
  private final int centredColumns;

  /** Takes the block in the form of a term on it, and the flat levels that centre the table. */
  HomoscedasticBlock(Term block, Table y, ObservedMargins extent, List<Term> levels) {
    rows = extent.rows(block);
    columns = extent.columns(block);
    centredRows =
        dimensionsLost(
            levels,
            Term::rowDesign,
            block,
            term -> Scope.ofRows(term, y),
            term -> Scope.ofColumns(term, y));
    centredColumns =
        dimensionsLost(
            levels,
            Term::columnDesign,
            block,
            term -> Scope.ofColumns(term, y),
            term -> Scope.ofRows(term, y));
  }

  /**
   * Centring leaves exact zeros among the singular values, which would pass for an absence of
   * noise.
   */
  private static int dimensionsLost(
      List<Term> levels,
      Function<Term, Design> designAlong,
      Term block,
      Function<Term, Scope> along,
      Function<Term, Scope> across) {
    long centrings =
        levels.stream()
            .filter(
                level ->
                    designAlong.apply(level).isOnes()
                        && along.apply(level).isWithin(along.apply(block))
                        && across.apply(block).isWithin(across.apply(level)))
            .count();
    return (int) Math.min(centrings, along.apply(block).sets().cardinality());
  }

  /** Copies a guess into the block's holes, which are NaN. */
  void fill(DMatrixRMaj table, DMatrixRMaj guess) {
    for (int i : rows) {
      for (int j : columns) {
        if (Double.isNaN(table.get(i, j))) {
          table.set(i, j, guess.get(i, j));
        }
      }
    }
  }

  /** Returns the share of the block's cells that are not NaN. */
  double observedShare(DMatrixRMaj table) {
    double[] cells =
        CommonOps_DDRM.extract(table, rows, rows.length, columns, columns.length, null).data;
    return cells.length == 0
        ? 1
        : (double) Arrays.stream(cells).filter(Double::isFinite).count() / cells.length;
  }

  /** Returns the noise variance in a centred table, or NaN if nothing in the block varies. */
  double variance(DMatrixRMaj centred, NoiseRule rule) {
    // A constant feature has no noise, and would also pass for an absence of it.
    int[] down =
        Arrays.stream(rows)
            .filter(i -> Arrays.stream(columns).anyMatch(j -> centred.get(i, j) != 0))
            .toArray();
    int[] across =
        Arrays.stream(columns)
            .filter(j -> Arrays.stream(rows).anyMatch(i -> centred.get(i, j) != 0))
            .toArray();
    if (down.length == 0) {
      return Double.NaN;
    }
    DMatrixRMaj block =
        CommonOps_DDRM.extract(centred, down, down.length, across, across.length, null);
    double largest = CommonOps_DDRM.elementMaxAbs(block);
    CommonOps_DDRM.divide(block, largest);
    int height = Math.max(1, down.length - centredRows);
    int width = Math.max(1, across.length - centredColumns);
    double[] squares =
        Arrays.stream(
                Dense.eigen(
                        Dense.gram(
                            down.length >= across.length ? block : Matrices.transpose(block)))
                    .values())
            .limit(Math.min(height, width))
            .map(square -> Math.max(square, 0))
            .toArray();
    double floor = FLOOR * Matrices.dot(block, block) / block.getNumElements();
    return rule.variance(squares, height, width, floor) * largest * largest;
  }
}
