package org.rankwise.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.problem.BlockSums;
import org.rankwise.problem.ColumnUnits;
import org.rankwise.problem.Preparation;
import org.rankwise.problem.Scope;

/** A term's mean square in each block over that of the data, both less row and column levels. */
final class VarianceShares {
  private VarianceShares() {}

  static Estimates of(DrawFit fit, int index) {
    Model model = fit.model();
    Table y = model.responses();
    Term term = model.terms().get(index);
    double[] rowLevel = new double[y.rows()];
    boolean columnLevels = Preparation.wholeIntercept(model).isPresent();
    double[] columnLevel =
        columnLevels ? ColumnUnits.of(y, true, false).centre() : new double[y.columns()];
    boolean rowLevels =
        model.terms().stream().anyMatch(other -> other.kind() == Term.Kind.ROW_EFFECTS);
    if (rowLevels) {
      int[] count = new int[y.rows()];
      y.forEach(
          (i, j, value) -> rowLevel[i] += (value - columnLevel[j] - rowLevel[i]) / ++count[i]);
    }
    DMatrixRMaj total =
        BlockSums.meanSquares(y, (i, j, value) -> value - columnLevel[j] - rowLevel[i]);
    DMatrixRMaj design = term.kind().hasRowFactors() ? null : MeanSurface.designOf(term, y);
    // A term that spans a side can trade its mean along it with the levels, so that mean is theirs.
    boolean varies = term.kind() == Term.Kind.REGRESSION || term.kind() == Term.Kind.LOW_RANK;
    boolean centreLeft = varies && columnLevels && Scope.ofRows(term, y).isWhole();
    boolean centreRight = varies && rowLevels && Scope.ofColumns(term, y).isWhole();
    List<Factors> shares = new ArrayList<>();
    for (Draw draw : fit.fullDraws()) {
      Factors factors = draw.terms().get(index);
      DMatrixRMaj left = factors.features(design);
      DMatrixRMaj share =
          meanSquares(
              y,
              centreLeft ? centred(left) : left,
              centreRight ? centred(factors.right()) : factors.right());
      CommonOps_DDRM.elementDiv(share, total);
      shares.add(new Factors(null, Matrices.transpose(share)));
    }
    return new TermEstimates(y.rowSets().names(), y.columnSets().names(), shares);
  }

  private static DMatrixRMaj centred(DMatrixRMaj factor) {
    DMatrixRMaj ones = Matrices.filled(factor.numRows, 1, 1);
    DMatrixRMaj centred = factor.copy();
    Dense.addTimes(-1.0 / factor.numRows, ones, Dense.inner(ones, factor), centred);
    return centred;
  }

  /** |L R'|^2 is the entrywise product of the two Gram matrices, summed. */
  private static DMatrixRMaj meanSquares(Table y, DMatrixRMaj left, DMatrixRMaj right) {
    List<DMatrixRMaj> byRows = meanGrams(left, y.rowSets());
    List<DMatrixRMaj> byColumns = meanGrams(right, y.columnSets());
    DMatrixRMaj squares = new DMatrixRMaj(byRows.size(), byColumns.size());
    Arrays.setAll(
        squares.data,
        k -> Matrices.dot(byRows.get(k / squares.numCols), byColumns.get(k % squares.numCols)));
    return squares;
  }

  private static List<DMatrixRMaj> meanGrams(DMatrixRMaj factor, Partition sets) {
    return IntStream.range(0, sets.count())
        .mapToObj(
            set ->
                Matrices.scaled(
                    Dense.gram(Matrices.rows(factor, sets.from(set), sets.to(set))),
                    1.0 / sets.size(set)))
        .toList();
  }
}
