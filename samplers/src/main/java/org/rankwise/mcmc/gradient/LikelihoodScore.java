package org.rankwise.mcmc.gradient;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.CellDensity;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.LikelihoodParameters;
import org.rankwise.core.problem.ParameterScore;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.SufficientStatistics;
import org.rankwise.core.problem.WorkingTerm;

/**
 * The log likelihood and its derivatives.
 *
 * @param byTerm the derivative with respect to each term's matrix
 * @param byLogSd the derivative with respect to each variance index's log noise sd
 * @param byParameter the derivative with respect to the likelihoods' own free coordinates
 */
record LikelihoodScore(
    double value, List<TermScore> byTerm, double[] byLogSd, double[] byParameter) {
  /** Works through the observed cells, for any smooth likelihood. */
  static LikelihoodScore overCells(
      Problem problem, List<Factors> terms, double[] variances, double[] parameters) {
    Cells cells = problem.cells();
    CellDensity density = new CellDensity(problem, variances, parameters);
    double[] means = means(problem, terms);
    double[] slopes = new double[means.length];
    double[] byLogSd = new double[variances.length];
    double value = 0;
    for (int cell = 0; cell < slopes.length; cell++) {
      int j = cells.varianceIndex(cell);
      value += density.value(cell, means[cell]);
      slopes[cell] = density.slope(cell, means[cell]);
      byLogSd[j] += problem.noise().group(j) >= 0 ? density.logSdSlope(cell, means[cell]) : 0;
    }
    double[] byParameter = new double[parameters.length];
    for (LikelihoodParameters.Block block : problem.parameters().blocks()) {
      double[] own = new double[block.size()];
      new ParameterScore(problem, means, variances).add(block, parameters, own, null);
      System.arraycopy(own, 0, byParameter, block.from(), own.length);
    }
    DMatrixRMaj table = cells.isDense() ? cells.scatter(slopes) : null;
    return new LikelihoodScore(
        value,
        problem.terms().stream()
            .<TermScore>map(term -> new TermScore.AtCells(term.design(), cells, slopes, table))
            .toList(),
        byLogSd,
        byParameter);
  }

  /** Terms that have features share one product. */
  private static double[] means(Problem problem, List<Factors> terms) {
    Cells cells = problem.cells();
    List<DMatrixRMaj> features = new ArrayList<>();
    List<DMatrixRMaj> rights = new ArrayList<>();
    double[] picked = new double[cells.count()];
    for (int t = 0; t < terms.size(); t++) {
      DesignMatrix design = problem.terms().get(t).design();
      DMatrixRMaj left = terms.get(t).left();
      if (left == null && design.selects()) {
        design.addAt(cells, null, terms.get(t).right(), picked);
      } else {
        features.add(left == null ? design.matrix() : design.times(left));
        rights.add(terms.get(t).right());
      }
    }
    double[] means = new double[picked.length];
    cells.product(
        Matrices.beside(cells.rows(), features), Matrices.beside(cells.columns(), rights), means);
    Arrays.setAll(means, cell -> means[cell] + picked[cell]);
    return means;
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
    List<TermScore> byTerm = new ArrayList<>();
    int from = 0;
    for (WorkingTerm term : problem.terms()) {
      byTerm.add(
          new TermScore.Whole(
              TermParameters.read(stacked.data, from, term.design().width(), columns)));
      from += term.design().width() * columns;
    }
    return new LikelihoodScore(value, byTerm, byLogSd, new double[0]);
  }
}
