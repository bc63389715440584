package org.rankwise.mode.descent;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.ModelData;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.RowSparse;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.prior.RowSparsePrior;

/**
 * The mode of one regression term under a {@link RowSparsePrior}, with at most a flat intercept and
 * one Gaussian variance. That is least squares, so it needs no gradient steps: the solver of the
 * regression recipes works on X'X and X'Y.
 */
final class PlainRegression {
  private PlainRegression() {}

  static boolean suits(Problem problem) {
    List<WorkingTerm> others =
        problem.terms().stream().filter(term -> !isFlatIntercept(term)).toList();
    return others.size() == 1
        && problem.terms().size() <= 2
        && others.get(0).source().predictors().isPresent()
        && others.get(0).prior() instanceof RowSparsePrior
        && others.get(0).isWhole()
        && problem.isPlainGaussian()
        && !problem.cells().hasRepeats()
        && Arrays.stream(problem.noise().variances(new double[0])).distinct().count() == 1;
  }

  static Descent.Result run(Problem problem, Map<String, Factors> starts, Accuracy accuracy) {
    WorkingTerm term =
        problem.terms().stream().filter(any -> !isFlatIntercept(any)).findFirst().orElseThrow();
    RowSparsePrior prior = (RowSparsePrior) term.prior();
    Regression data =
        ModelData.of(problem, term, Penalties.equalWeights(problem.cells().columns())).data();
    double variance = problem.noise().variances(new double[0])[0];
    double[] thresholds =
        Penalties.thresholds(
            variance * prior.rate() / prior.scale().value(),
            Penalties.equalWeights(data.predictors()));
    Factors earlier = starts.get(term.name());
    Solution start =
        earlier == null
            ? Solution.zero(data.predictors(), data.responses())
            : RowSparseUpdate.onAxes(earlier.matrix(), prior.rank());
    Solution fit = RowSparse.fit(data, prior.rank(), thresholds, start, accuracy);
    Factors level = new Factors(null, new DMatrixRMaj(data.intercept(fit)));
    return new Descent.Result(
        problem.terms().stream()
            .map(any -> isFlatIntercept(any) ? level : new Factors(fit.left(), fit.right()))
            .toList(),
        Descent.requireFinite(
            (data.residualSquares(fit) / 2 + Penalties.value(thresholds, fit.left())) / variance),
        fit.iterations(),
        fit.stationarity(),
        fit.converged());
  }

  private static boolean isFlatIntercept(WorkingTerm term) {
    return term.source().rowDesign().isOnes() && term.source().prior().isEmpty() && term.isWhole();
  }
}
