package org.rankwise.core.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.core.problem.Links;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.model.Term;

/**
 * How much each predictor moves the responses: the root mean square of its standardised effects.
 */
final class Importance {
  private Importance() {}

  static Estimates of(DrawFit fit, int index) {
    Term term = fit.model().terms().get(index);
    Table x =
        term.predictors()
            .orElseThrow(
                () -> new BadInputException("Term '" + term.name() + "' has no predictors."));
    double[] predictorSd = ColumnUnits.of(x, true, true).scale();
    double[] inverseSd =
        Arrays.stream(ColumnUnits.of(fit.model().responses(), true, true).scale())
            .map(sd -> 1 / sd)
            .toArray();
    // The unit of a link is 1.
    Arrays.setAll(
        inverseSd, j -> Links.isIndirect(fit.model().likelihood().ofColumn(j)) ? 1 : inverseSd[j]);
    List<Factors> sizes = new ArrayList<>();
    for (Draw draw : fit.lightDraws()) {
      double[] squares =
          Matrices.columnSquares(
              Matrices.scaleRows(Matrices.transpose(draw.terms().get(index).matrix()), inverseSd));
      Arrays.setAll(squares, k -> predictorSd[k] * Math.sqrt(squares[k] / inverseSd.length));
      sizes.add(new Factors(null, DMatrixRMaj.wrap(1, squares.length, squares)));
    }
    return new TermEstimates(x.columnNames(), List.of("importance"), sizes);
  }
}
