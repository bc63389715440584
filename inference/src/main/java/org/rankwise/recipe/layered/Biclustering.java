package org.rankwise.recipe.layered;

import java.util.Arrays;
import java.util.OptionalInt;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.OriginalUnits;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.Problem;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.linked.LinkedDecomposition;
import org.rankwise.recipe.support.FittedModel;
import org.rankwise.recipe.support.RecipeFit;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RecipeTerms;

/** The sparse SVD of a table itself: each layer links a few of its rows to a few columns. */
public final class Biclustering {
  private final RecipeOptions options;
  private final RecipeFit.Log log;
  private final Term lowRank;
  private final Problem problem;
  private final boolean intercept;
  private final DMatrixRMaj y;

  public Biclustering(Model model, RecipeOptions options) {
    this.options = options;
    log = new RecipeFit.Log(options.name());
    lowRank = RecipeTerms.onlyLowRank(model, options.name());
    problem = Problem.of(model);
    problem.warnings().forEach(log::warn);
    intercept = model.terms().size() > 1;
    if (problem.cells().hasRepeats()
        || model.scaling() == Scaling.BLOCKS
        || RecipeTerms.intercepts(model).size() != (intercept ? 1 : 0)
        || model.terms().size() > 2
        || !model.terms().stream().allMatch(Term::actsEverywhere)) {
      throw new BadInputException(
          "Biclustering needs one value for each cell, one low-rank term and at most an intercept, both on the whole table, and no scaling by blocks. Use ev-bidifac, or a sampler.");
    }
    y = Matrices.filled(model.responses().rows(), model.responses().columns(), Double.NaN);
    model.responses().forEach((i, j, value) -> y.set(i, j, problem.units().toWorking(j, value)));
  }

  public Estimate fit(SparseSvd method) {
    TruncatedTable pilot = TruncatedTable.of(y, intercept, rank(), options);
    if (!pilot.lowRank().converged()) {
      log.unsettled(
          "The truncated SVD, which gives the weights, did not converge. Lower the rank.");
    }
    LayerSource source =
        new LayerSource(
            DesignMatrix.identity(y.numRows),
            null,
            pilot.levelled(y),
            rest -> TruncatedTable.of(rest, false, 1, options).lowRank());
    SparseSvd.Result result = method.extract(source, Layer.singular(pilot.lowRank()), options, log);
    if (!result.sum().converged()) {
      log.unsettled("A layer stopped unconverged. Allow more iterations, or lower the rank.");
    }
    Table table = problem.model().responses();
    new Loadings("row", table.rowNames(), "column", table.columnNames()).list(log, result.layers());
    double squares =
        Arrays.stream(source.less(result.layers()).data)
            .filter(Double::isFinite)
            .map(value -> value * value)
            .sum();
    return log.finish(
        FittedModel.described(problem.model(), term -> "the penalty of " + options.name()),
        draw(pilot.levels(), result.sum(), squares),
        squares / 2 + result.penalty(),
        result.sum());
  }

  private int rank() {
    OptionalInt stated =
        options.rank().isEmpty() && lowRank.prior().orElseThrow() instanceof FactorPrior factors
            ? factors.rank()
            : options.rank();
    return stated.orElseGet(
        () ->
            options
                .stage("evb")
                .withSolver(options.roughSolver())
                .run(problem.model(), LinkedDecomposition::singleMatrix)
                .rank(lowRank.name()));
  }

  private Draw draw(double[] levels, Solution sum, double squares) {
    // An exact fit still needs a unit for its spectrum.
    double variance =
        Math.max(
            squares / problem.cells().count(),
            1e-16 * Math.pow(problem.units().overallSpread(), 2));
    double[] variances =
        problem.likelihood().noise().knownVariance().isPresent()
            ? problem.noise().variances(new double[0])
            : Matrices.filled(problem.model().responses().rowSets().count(), y.numCols, variance)
                .data;
    // Predictions for new rows take the left side to have unit variance.
    double[] spreads =
        Arrays.stream(Matrices.columnSquares(sum.left()))
            .map(square -> Math.sqrt(square / y.numRows))
            .toArray();
    Factors layers =
        new Factors(
            Matrices.scaleColumns(
                sum.left(), Arrays.stream(spreads).map(spread -> 1 / spread).toArray()),
            Matrices.scaleColumns(sum.right(), spreads));
    // Under a factor prior the conversion keeps these factors, and so their exact zeros.
    Problem factored = Problem.of(RecipeTerms.withLowRankPrior(problem.model(), Priors.factors()));
    return OriginalUnits.convert(
        factored,
        problem.model().terms().stream()
            .map(
                term ->
                    term.name().equals(lowRank.name())
                        ? layers
                        : new Factors(null, new DMatrixRMaj(levels)))
            .toList(),
        variances);
  }
}
