package org.rankwise.mcmc.gradient;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.CellDensity;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.SufficientStatistics;
import org.rankwise.core.problem.WorkingTerm;

/**
 * The log likelihood and its derivatives.
 *
 * @param byTerm the derivative with respect to each term's matrix
 * @param byLogSd the derivative with respect to each variance index's log noise sd
 */
record LikelihoodScore(double value, List<DMatrixRMaj> byTerm, double[] byLogSd) {
  /** Works through the observed cells, for any smooth likelihood. */
  static LikelihoodScore overCells(Problem problem, List<Factors> terms, double[] variances) {
    Cells cells = problem.cells();
    CellDensity density = new CellDensity(problem, variances);
    DMatrixRMaj full = new DMatrixRMaj(cells.rows(), cells.columns());
    for (int t = 0; t < terms.size(); t++) {
      CommonOps_DDRM.addEquals(full, problem.terms().get(t).design().times(terms.get(t).matrix()));
    }
    double[] slopes = new double[cells.count()];
    cells.gather(full, slopes);
    double[] byLogSd = new double[variances.length];

    double value = 0;
    for (int cell = 0; cell < slopes.length; cell++) {
      int j = cells.varianceIndex(cell);
      double mean = slopes[cell];
      value += density.value(cell, mean);
      slopes[cell] = density.slope(cell, mean);
      byLogSd[j] += problem.noise().group(j) >= 0 ? density.logSdSlope(cell, mean) : 0;
    }
    DMatrixRMaj byCell = cells.scatter(slopes);
    return new LikelihoodScore(
        value,
        problem.terms().stream().map(term -> term.design().transposeTimes(byCell)).toList(),
        byLogSd);
  }

  /** Works from the sufficient statistics of a Gaussian likelihood, never touching the rows. */
  static LikelihoodScore cached(
      Problem problem, SufficientStatistics statistics, List<Factors> terms, double[] variances) {
    int columns = variances.length;
    DMatrixRMaj coefficients =
        Matrices.beside(
            columns,
            terms.stream()
                .map(term -> term.left() == null ? term.right() : Matrices.transpose(term.matrix()))
                .toList());
    DMatrixRMaj stacked = new DMatrixRMaj(statistics.width(), columns);
    double[] score = new double[statistics.width()];
    double[] byLogSd = new double[columns];
    double value = 0;
    for (int j = 0; j < columns; j++) {
      double precision = 1 / variances[j];
      double squares = statistics.score(j, coefficients, score) * precision;
      int count = problem.cells().byColumn().size(j);
      value -= 0.5 * (squares + count * Math.log(2 * Math.PI * variances[j]));
      byLogSd[j] = squares - count;
      for (int k = 0; k < score.length; k++) {
        stacked.data[k * columns + j] = score[k] * precision;
      }
    }
    List<DMatrixRMaj> byTerm = new ArrayList<>();
    int from = 0;
    for (WorkingTerm term : problem.terms()) {
      byTerm.add(TermParameters.read(stacked.data, from, term.design().width(), columns));
      from += term.design().width() * columns;
    }
    return new LikelihoodScore(value, byTerm, byLogSd);
  }
}
