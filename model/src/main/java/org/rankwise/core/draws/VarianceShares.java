package org.rankwise.core.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.CompressedCells;
import org.rankwise.core.problem.Links;
import org.rankwise.core.problem.Offset;
import org.rankwise.core.problem.Preparation;
import org.rankwise.core.problem.Scope;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/**
 * A term's sum of squares over each block's observed cells, as a share of the data's. Whatever row
 * and column levels the model fits are first taken off both.
 */
final class VarianceShares {
  /** Each draw costs a pass over the cells, and this many give a serviceable interval. */
  private static final int MOST_DRAWS = 100;

  private final Table y;
  private final Cells cells;
  private final boolean columnLevels;
  private final boolean rowLevels;
  private final int[] blockOfVariance;

  private VarianceShares(Model model) {
    y = model.responses();
    cells = new Cells(Offset.netResponses(model));
    columnLevels = Preparation.wholeIntercept(model).isPresent();
    rowLevels = Preparation.hasRowLevels(model);
    int columns = y.columns();
    Partition sets = y.columnSets();
    blockOfVariance =
        IntStream.range(0, y.rowSets().count() * columns)
            .map(
                varianceIndex ->
                    varianceIndex / columns * sets.count() + sets.setOf(varianceIndex % columns))
            .toArray();
  }

  static Estimates of(DrawFit fit, int index) {
    return new VarianceShares(fit.model()).shares(fit, index);
  }

  private Estimates shares(DrawFit fit, int index) {
    Term term = fit.model().terms().get(index);
    LinkScale scale =
        Links.anyIndirect(fit.model().likelihood()) ? new LinkScale(fit.model(), cells) : null;
    DMatrixRMaj observed = squares(cells.values().clone(), true, true);
    // A term that spans a side can trade its mean along it with the levels, so that mean is theirs.
    boolean varies = !TermShape.isLevel(term);
    boolean spansRows = varies && Scope.ofRows(term, y).isWhole();
    boolean spansColumns = varies && Scope.ofColumns(term, y).isWhole();
    MeanSurface own = MeanSurface.ofFittedRows(fit.model(), term::equals);
    List<Draw> draws = fit.fullDraws();
    int used = Math.min(MOST_DRAWS, draws.size());
    List<Factors> shares = new ArrayList<>();
    for (int s = 0; s < used; s++) {
      Draw draw = draws.get(s * draws.size() / used);
      DMatrixRMaj share = squares(own.atCells(draw, cells), spansRows, spansColumns);
      CommonOps_DDRM.elementDiv(share, scale == null ? observed : latentTotal(scale, draw, share));
      shares.add(new Factors(null, Matrices.transpose(share)));
    }
    return new TermEstimates(y.rowSets().names(), y.columnSets().names(), shares);
  }

  /**
   * Returns the sum of squares that one draw implies on the link's scale: its terms' plus its
   * noise's (Nakagawa and Schielzeth's R^2). Terms that cancel each other do not lower it below one
   * term's own, so that a share stays under 1.
   */
  private DMatrixRMaj latentTotal(LinkScale scale, Draw draw, DMatrixRMaj own) {
    double[] values = scale.means(draw);
    DMatrixRMaj noise = squares(scale.noiseSds(draw, values), false, false);
    Arrays.setAll(values, cell -> scale.isLinked(cell) ? values[cell] : cells.values()[cell]);
    DMatrixRMaj total = squares(values, true, true);
    Arrays.setAll(total.data, b -> Math.max(total.data[b], own.data[b]) + noise.data[b]);
    return total;
  }

  /** Centres the values in place, and sums their squares by block. */
  private DMatrixRMaj squares(double[] values, boolean downColumns, boolean alongRows) {
    if (columnLevels && downColumns) {
      centre(values, cells.byColumn());
    }
    if (rowLevels && alongRows) {
      centre(values, cells.byRow());
    }
    DMatrixRMaj squares = new DMatrixRMaj(y.rowSets().count(), y.columnSets().count());
    for (int cell = 0; cell < values.length; cell++) {
      squares.data[blockOfVariance[cells.varianceIndex(cell)]] += values[cell] * values[cell];
    }
    return squares;
  }

  private static void centre(double[] values, CompressedCells margin) {
    for (int index = 0; index < margin.count(); index++) {
      double sum = 0;
      for (int at = margin.start()[index]; at < margin.start()[index + 1]; at++) {
        sum += values[margin.cell(at)];
      }
      for (int at = margin.start()[index]; at < margin.start()[index + 1]; at++) {
        values[margin.cell(at)] -= sum / margin.size(index);
      }
    }
  }
}
