package org.rankwise.debiased;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.data.Table;

/** The alpha test of Choi and Kwon's Algorithms 2 and 3. */
final class PublishedAlphas {
  /** Student's t with this freedom is normal to six digits. */
  private static final double NORMAL = 1e6;

  private PublishedAlphas() {}

  static AlphaTests tests(Table returns, DebiasedOptions tuning) {
    Observed data = new Observed(returns, "observed");
    double[] means = data.means(data.cells().byRow());
    Pilot pilot = new Pilot(data.less(means).table(), data.adjective(), tuning, false);
    TwoPasses passes = new TwoPasses(pilot.data, pilot.loadings());
    DMatrixRMaj b = passes.loadings;
    DMatrixRMaj v = passes.factors;
    DMatrixRMaj centred = AlphaRegression.centred(b);
    DMatrixRMaj projection =
        Dense.solveCholesky(
            MarginLeastSquares.root(centred, "the table"), Matrices.transpose(centred));
    double[] premia = Matrices.timesVector(projection, means);
    // g corrects a row's mean for the factors' mean over the periods in which it was seen.
    double[] corrected = new double[means.length];
    for (int i = 0; i < means.length; i++) {
      double[] seen = TwoPasses.meanRow(v, data.columnsOf(i), "column");
      corrected[i] = means[i] - Matrices.dot(b.data, i * b.numCols, seen, 0, b.numCols);
    }
    double[] priced = Matrices.timesVector(b, Matrices.timesVector(projection, corrected));
    DMatrixRMaj prices =
        Dense.solveCholesky(
            MarginLeastSquares.root(v, "the table"), DMatrixRMaj.wrap(premia.length, 1, premia));
    double[] exposures = Matrices.timesVector(Matrices.scaled(v, v.numRows), prices.data);
    Cells cells = data.cells();
    List<AlphaTests.Alpha> alphas = new ArrayList<>();
    for (int i = 0; i < means.length; i++) {
      double squares =
          Observed.places(cells.byRow(), i)
              .mapToDouble(
                  cell -> Math.pow(passes.residuals[cell] * (1 - exposures[cells.column(cell)]), 2))
              .sum();
      alphas.add(
          new AlphaTests.Alpha(
              corrected[i] - priced[i], Math.sqrt(squares) / cells.byRow().size(i), NORMAL));
    }
    return new AlphaTests(alphas, pilot);
  }
}
