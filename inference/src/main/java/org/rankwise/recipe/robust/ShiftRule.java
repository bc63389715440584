package org.rankwise.recipe.robust;

import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.check.Checks;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.prior.ProximalPrior;
import org.rankwise.prior.Sparsity;

/**
 * The sparsity penalty on the mean shift C in robust regression, Y = X B + C + noise. A unit is a
 * row or a cell, whichever can be an outlier.
 *
 * @param trimmed if present, the penalty gives way to this limit on the units that are shifted
 */
public record ShiftRule(Sparsity penalty, boolean byRow, OptionalInt trimmed) {
  /** The constraint that at most so many units are not zero. Every proximal step meets it. */
  private record AtMost(ShiftRule rule, int count) implements ProximalPrior {
    @Override
    public double penalty(DMatrixRMaj matrix) {
      return 0;
    }

    @Override
    public DMatrixRMaj prox(DMatrixRMaj target, double step) {
      double[] lengths = rule.lengths(target);
      int width = rule.byRow ? target.numCols : 1;
      DMatrixRMaj kept = target.createLike();
      IntStream.range(0, lengths.length)
          .boxed()
          .sorted(Comparator.comparingDouble(unit -> -lengths[unit]))
          .limit(count)
          .forEach(
              unit -> System.arraycopy(target.data, unit * width, kept.data, unit * width, width));
      return kept;
    }
  }

  public static ShiftRule penalised(Sparsity penalty, boolean byRow) {
    return new ShiftRule(penalty, byRow, OptionalInt.empty());
  }

  public static ShiftRule trimming(int count, boolean byRow) {
    return new ShiftRule(
        Sparsity.HARD, byRow, OptionalInt.of(Checks.atLeast("The number of outliers", 0, count)));
  }

  ProximalPrior at(double lambda) {
    return (ProximalPrior) (byRow ? penalty.onRows(lambda) : penalty.onCells(lambda));
  }

  ProximalPrior limit() {
    return new AtMost(this, trimmed.orElseThrow());
  }

  int units(Regression data) {
    return byRow ? data.rows() : data.cells();
  }

  /** Returns the length of each unit. */
  double[] lengths(DMatrixRMaj matrix) {
    return byRow ? Rows.norms(matrix) : Arrays.stream(matrix.data).map(Math::abs).toArray();
  }
}
