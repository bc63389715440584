package org.rankwise.core.draws;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;

/**
 * The point prediction of a cell under a draw, given the sum of its terms.
 *
 * @param fittedRows whether rows are those of the fitted table, whose cells a likelihood may see
 */
public record Expectations(Model model, boolean fittedRows) {
  /** Tells whether each is the sum of the terms itself, as under Gaussian noise. */
  boolean areMeans() {
    return !(model.likelihood() instanceof CellLikelihood)
        && IntStream.range(0, model.responses().columns())
            .allMatch(j -> isMean(model.likelihood().ofColumn(j)));
  }

  /** Tells the same of one column's likelihood. */
  static boolean isMean(Likelihood likelihood) {
    return likelihood instanceof GaussianMixtureLikelihood mixture && mixture.isGaussian();
  }

  /** Returns that of one cell. */
  double at(Draw draw, int row, int column, double mean) {
    return draw.likelihood(model, fittedRows ? row : -1, column, Double.NaN)
        .expectation(mean, draw.variance(model.responses(), fittedRows ? row : 0, column));
  }

  /** Adds those of all cells, each times a weight. */
  public void add(Draw draw, DMatrixRMaj means, double weight, DMatrixRMaj sums) {
    int width = means.numCols;
    Likelihood[] byColumn =
        IntStream.range(0, width)
            .mapToObj(j -> draw.likelihood(model, -1, j, Double.NaN))
            .toArray(Likelihood[]::new);
    CellLikelihood cells =
        fittedRows && model.likelihood() instanceof CellLikelihood own ? own : null;
    for (int i = 0; i < means.numRows; i++) {
      int varianceIndex = Draw.varianceIndex(model.responses(), fittedRows ? i : 0, 0);
      for (int j = 0; j < width; j++) {
        Likelihood own = cells == null ? byColumn[j] : cells.ofCell(byColumn[j], i, j, Double.NaN);
        sums.data[i * width + j] +=
            weight
                * own.expectation(means.data[i * width + j], draw.variances()[varianceIndex + j]);
      }
    }
  }
}
