package org.rankwise.debiased;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.CompressedCells;

/** Warns where the residuals contradict what the intervals assume. */
final class ResidualChecks {
  private static final int FEW_CELLS_A_PARAMETER = 3;
  private static final int TELLING_CELLS = 15;
  private static final double UNLIKE_VARIANCE = 4;
  private static final double UNLIKE_SHARE = 0.1;
  private static final double CORRELATED = 0.15;

  private ResidualChecks() {}

  static List<String> of(Cells cells, TwoPasses passes) {
    List<String> warnings = new ArrayList<>();
    if (passes.loadings.numCols == 0) {
      warnings.add(
          "No factor stands out from the noise, so every mean is 0 and has no interval. Fix a rank to get intervals.");
    }
    if (cells.count() < FEW_CELLS_A_PARAMETER * (cells.count() - passes.freedom)) {
      warnings.add(
          "There are fewer than three cells for each parameter, so the intervals may be too narrow.");
    }
    if (unlike(cells.byRow(), passes.residuals) || unlike(cells.byColumn(), passes.residuals)) {
      warnings.add(
          "The noise differs much in size between rows or between columns, but the intervals assume one variance. Rescale them, or use a sampler such as gibbs.");
    }
    double[] residuals = passes.residuals;
    double products = 0;
    int pairs = 0;
    for (int cell = 1; cell < residuals.length; cell++) {
      if (cells.row(cell) == cells.row(cell - 1)
          && cells.column(cell) == cells.column(cell - 1) + 1) {
        products += residuals[cell] * residuals[cell - 1];
        pairs++;
      }
    }
    if (pairs > 0
        && products / pairs > passes.noiseVariance * Math.max(CORRELATED, 4 / Math.sqrt(pairs))) {
      warnings.add(
          "The residuals of neighbouring columns are correlated, so the intervals of means along a row are too narrow.");
    }
    return warnings;
  }

  private static boolean unlike(CompressedCells margin, double[] residuals) {
    double pooled = Matrices.dot(residuals, residuals) / residuals.length;
    double[] ratios =
        IntStream.range(0, margin.count())
            .filter(index -> margin.size(index) >= TELLING_CELLS)
            .mapToDouble(
                index ->
                    Observed.places(margin, index)
                        .mapToDouble(at -> Math.pow(residuals[margin.cell(at)], 2) / pooled)
                        .average()
                        .orElseThrow())
            .toArray();
    return Arrays.stream(ratios)
            .filter(ratio -> ratio > UNLIKE_VARIANCE || ratio < 1 / UNLIKE_VARIANCE)
            .count()
        > UNLIKE_SHARE * ratios.length;
  }
}
