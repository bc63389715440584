package org.rankwise.recipe.completion;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.check.Checks;
import org.rankwise.core.problem.BlockSums;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Problem;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Estimates;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.mode.tuning.SpectralNorm;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.support.CellScales;
import org.rankwise.recipe.support.CellValidatedPath;
import org.rankwise.recipe.support.FittedModel;
import org.rankwise.recipe.support.RecipeFit;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RecipeTerms;

/** Soft-impute and hard-impute: one low-rank term along a path of penalties or of ranks. */
public final class Imputation {
  private static final double LAMBDA_RATIO = 0.8;

  /** Enough to reach 1e-4 of the largest useful lambda. */
  private static final int LAMBDAS = 42;

  private final RecipeFit.Log log;
  private final Model model;
  private final RecipeOptions options;
  private final CellValidatedPath search;
  private final Term lowRank;
  private final double spread;
  private final CellScales divisors;
  private final Table scaled;

  /** The model's weights, scaled to a mean of 1 so that lambda keeps its meaning. */
  private final Optional<Table> weights;

  public Imputation(Model model, RecipeOptions options) {
    log = new RecipeFit.Log(options.name());
    this.model = model;
    this.options = options;
    search = new CellValidatedPath(options, log);
    lowRank = RecipeTerms.onlyLowRank(model, options.name());
    Problem problem = Problem.of(model);
    problem.warnings().forEach(log::warn);
    spread = problem.units().overallSpread();
    divisors = CellScales.of(problem);
    scaled = divisors.divide(model.responses());
    weights = model.weights().map(given -> withUnitMean(given, model.responses()));
  }

  public Estimate soft() {
    options.lambda().ifPresent(fixed -> Checks.positive("The lambda of soft-impute", fixed));
    double largest = largestLambda();
    return soft(options.lambda().orElseGet(() -> chooseLambda(largest)), largest);
  }

  private double chooseLambda(double largest) {
    double[] grid =
        IntStream.range(0, LAMBDAS).mapToDouble(k -> largest * Math.pow(LAMBDA_RATIO, k)).toArray();
    int best =
        crossValidate(
            "lambda",
            k -> grid[k],
            Arrays.stream(grid)
                .mapToObj(lambda -> Priors.nuclearNorm(search.foldShare() * lambda))
                .toList());
    if (best == LAMBDAS - 1) {
      log.warn(
          "Cross-validation chose the smallest lambda that it tried, so the data may be free of noise. Consider hard-impute.");
    }
    return grid[best];
  }

  private Estimate soft(double lambda, double largest) {
    log.tuned("lambda", lambda);
    return fit(
        DoubleStream.iterate(largest / 2, step -> step > lambda, step -> step / 2)
            .mapToObj(Priors::nuclearNorm)
            .toList(),
        Priors.nuclearNorm(lambda));
  }

  public Estimate hard() {
    int rank =
        options
            .rank()
            .orElseGet(() -> crossValidate("rank", k -> k, ranksBelow(Integer.MAX_VALUE)));
    int limit = Math.min(scaled.rows(), scaled.columns());
    if (rank > limit) {
      throw new BadInputException(
          "The rank is %d, but a %d x %d table allows at most %d. Lower it, or leave it to be chosen."
              .formatted(rank, scaled.rows(), scaled.columns(), limit));
    }
    log.tuned("rank", rank);
    return fit(ranksBelow(rank), Priors.rankAtMost(rank));
  }

  private List<Prior> ranksBelow(int limit) {
    int full = Math.min(scaled.rows(), scaled.columns());
    return IntStream.range(0, Math.min(limit, full + 1)).mapToObj(Priors::rankAtMost).toList();
  }

  private int crossValidate(String parameter, IntToDoubleFunction candidate, List<Prior> priors) {
    return search.report(
        parameter,
        candidate,
        search.errors(scaled, training -> models(training, priors), CrossValidation::squaredError),
        1);
  }

  private List<Model> models(Table y, List<Prior> priors) {
    return priors.stream().map(prior -> model(y, prior)).toList();
  }

  private Model model(Table y, Prior prior) {
    Model plain =
        RecipeTerms.unitNoise(y, RecipeTerms.flatLevels(model))
            .plus(RecipeTerms.penalised(lowRank, prior));
    return weights.map(plain::weights).orElse(plain);
  }

  private Estimate fit(List<Prior> approach, Prior prior) {
    Estimate fit =
        log.count(search.solverAfter(models(scaled, approach)).fit(model(scaled, prior)));
    String penalty =
        RecipeTerms.penalised(lowRank, prior).prior().orElseThrow() + ", by " + options.name();
    return log.finish(
        FittedModel.described(model, term -> penalty), divisors.multiply(fit), noise(fit), fit);
  }

  /** Returns the known sd, or each block's root mean square residual. */
  private CellScales noise(Estimate fit) {
    OptionalDouble known = model.likelihood().noise().knownVariance();
    if (known.isPresent()) {
      return divisors.times(
          (set, j) -> Math.sqrt(known.getAsDouble()) / divisors.values().get(set, j));
    }
    DMatrixRMaj squares = BlockSums.meanSquares(scaled, residuals(fit));
    double typical = Arrays.stream(squares.data).filter(Double::isFinite).average().orElseThrow();
    Arrays.setAll(squares.data, k -> Double.isNaN(squares.data[k]) ? typical : squares.data[k]);
    // An exact fit still needs a unit for its spectrum.
    return divisors.times(
        (set, j) ->
            Math.max(1e-12 * spread, Math.sqrt(squares.get(set, scaled.columnSets().setOf(j)))));
  }

  /** Returns a little more than the least lambda at which the low-rank term is zero. */
  private double largestLambda() {
    BlockSums.CellFunction residual =
        residuals(options.roughSolver().fit(model(scaled, Priors.rankAtMost(0))));
    Cells cells = new Cells(scaled);
    double[] values = new double[cells.count()];
    Arrays.setAll(
        values,
        cell ->
            residual.apply(cells.row(cell), cells.column(cell), cells.values()[cell])
                * weights.map(table -> table.get(cells.row(cell), cells.column(cell))).orElse(1.0)
                / spread);
    double norm = SpectralNorm.of(cells, values);
    // The norm is approached from below.
    return spread * (norm > 0 ? 1.05 * norm : 1);
  }

  private static BlockSums.CellFunction residuals(Estimate fit) {
    Estimates fitted = fit.fitted();
    return (i, j, value) -> value - fitted.summary(i, j, 0.5).estimate();
  }

  private static Table withUnitMean(Table weights, Table y) {
    double[] mean = {0};
    y.forEach((i, j, value) -> mean[0] += weights.get(i, j) / y.observations());
    TableBuilder scaled = y.blank().allowRepeats();
    y.forEach((i, j, value) -> scaled.add(i, j, weights.get(i, j) / mean[0]));
    return scaled.build();
  }
}
