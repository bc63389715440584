package org.rankwise.recipe.twostep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.check.Checks;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Problem;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Estimates;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Listing;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.mode.tuning.SpectralNorm;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.support.CellScales;
import org.rankwise.recipe.support.CellValidatedPath;
import org.rankwise.recipe.support.FittedModel;
import org.rankwise.recipe.support.RecipeFit;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RecipeTerms;

/**
 * Completion with covariates: a lasso on H and a nuclear norm on L in Y = X H Z' + L + noise, both
 * cross-validated. Penalties are on the MAP engine's scale, N T / 2 times the user's.
 */
public final class TwoStepRun {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final double NUCLEAR_RATIO = 0.8;
  private static final double LASSO_RATIO = 0.6;

  /** Each path may go down to this share of its largest penalty. */
  private static final double SPAN = 1e-4;

  private final RecipeFit.Log log;
  private final Model given;
  private final RecipeOptions options;
  private final CellValidatedPath search;
  private final Settings settings;
  private final Covariates rows;
  private final Covariates columns;
  private final Table weights;
  private final double centre;
  private final Table centred;
  private final double engineScale;

  /** The covariates X and Z, and the penalty on H if it is fixed. */
  public record Settings(
      Optional<Table> rows, Optional<Table> columns, OptionalDouble covariateLambda) {}

  private record Penalty(double lasso, double nuclear) {
    Penalty times(double factor) {
      return new Penalty(factor * lasso, factor * nuclear);
    }
  }

  public TwoStepRun(Model model, RecipeOptions options, Settings settings) {
    RecipeTerms.refuseRegression(model, options.name());
    log = new RecipeFit.Log(options.name());
    given = model;
    this.options = options;
    search = new CellValidatedPath(options, log);
    this.settings = settings;
    Table y = model.responses();
    rows = Covariates.of(settings.rows, y.rowNames(), "row");
    columns = Covariates.of(settings.columns, y.columnNames(), "column");
    Stream.concat(rows.dropped().stream(), columns.dropped().stream())
        .forEach(
            name ->
                log.warn(
                    "The covariate '"
                        + name
                        + "' is constant or determined by those before it, and was left out."));
    weights = model.weights().orElseGet(() -> ResponseWeights.of(y, rows, columns, log::warn));
    centre = StatUtils.mean(new Cells(y).values());
    TableBuilder shifted = y.blank().allowRepeats();
    y.forEach((i, t, value) -> shifted.add(i, t, value - centre));
    centred = shifted.build();
    engineScale = 0.5 * y.rows() * y.columns();
  }

  public Estimate fit() {
    Penalty chosen = choose();
    log.tuned("lambda", chosen.nuclear / engineScale);
    log.tuned("covariate_lambda", chosen.lasso / engineScale);

    double largest = largestNuclear(chosen.lasso);
    List<Penalty> approach =
        DoubleStream.iterate(largest, step -> step > chosen.nuclear, step -> step / 2)
            .mapToObj(step -> new Penalty(chosen.lasso, step))
            .toList();
    PosteriorMode solver = search.solverAfter(models(centred, approach, options.roughSolver()));
    return inOriginalUnits(solve(solver, chosen), chosen);
  }

  /** Searches along one penalty at a time: that on H with L held at zero, that on L, and again. */
  private Penalty choose() {
    boolean hasCovariates = rows.original().isPresent() || columns.original().isPresent();
    boolean tunesLasso = hasCovariates && settings.covariateLambda.isEmpty();
    double lasso = engineScale * settings.covariateLambda.orElse(0);
    if (options.lambda().isPresent()) {
      double nuclear = engineScale * Checks.positive("lambda", options.lambda().getAsDouble());
      return new Penalty(tunesLasso ? chooseLasso(nuclear, true) : lasso, nuclear);
    }
    if (tunesLasso) {
      lasso = chooseLasso(chooseNuclear(chooseLasso(NONE, false), false), true);
    }
    return new Penalty(lasso, chooseNuclear(lasso, true));
  }

  private double chooseLasso(double nuclear, boolean reported) {
    Cells cells = new Cells(centred);
    DMatrixRMaj pulls =
        Dense.inner(
            rows.design(), cells.times(slopes(new Penalty(NONE, nuclear)), columns.design()));
    double largest = CommonOps_DDRM.elementMaxAbs(pulls);
    return search(
        "covariate lambda",
        grid(largest, LASSO_RATIO),
        lasso -> new Penalty(lasso, nuclear),
        reported);
  }

  private double chooseNuclear(double lasso, boolean reported) {
    return search(
        "lambda",
        grid(largestNuclear(lasso), NUCLEAR_RATIO),
        nuclear -> new Penalty(lasso, nuclear),
        reported);
  }

  private double largestNuclear(double lasso) {
    return 1.01 * SpectralNorm.of(new Cells(centred), slopes(new Penalty(lasso, NONE)));
  }

  private static double[] grid(double largest, double ratio) {
    int count = (int) Math.ceil(Math.log(SPAN) / Math.log(ratio));
    // With nothing left to explain, any penalty will do.
    return Penalties.grid(largest > 0 ? largest : 1, SPAN, count + 1);
  }

  private double search(
      String parameter, double[] grid, DoubleFunction<Penalty> penalty, boolean reported) {
    List<Penalty> candidates =
        Arrays.stream(grid).mapToObj(penalty).map(own -> own.times(search.foldShare())).toList();
    CrossValidation.Errors errors =
        search.errors(
            centred,
            training -> models(training, candidates, options.roughSolver()),
            CrossValidation::squaredError);
    return grid[
        reported
            ? search.report(parameter, k -> grid[k] / engineScale, errors, meanWeight())
            : errors.best()];
  }

  private double meanWeight() {
    double[] sum = {0};
    centred.forEach((i, t, value) -> sum[0] += weights.get(i, t));
    return sum[0] / centred.observations();
  }

  private Estimate solve(PosteriorMode solver, Penalty penalty) {
    return log.count(solver.fit(models(centred, List.of(penalty), solver).get(0)));
  }

  private List<Model> models(Table y, List<Penalty> penalties, PosteriorMode solver) {
    Model base = RecipeTerms.unitNoise(y, List.of()).scaling(Scaling.NONE).weights(weights);
    BilinearLasso lasso = new BilinearLasso(rows.design(), columns.design());
    List<Model> models = new ArrayList<>();
    for (Penalty penalty : penalties) {
      Prior lowRank =
          penalty.nuclear == NONE ? Priors.rankAtMost(0) : Priors.nuclearNorm(penalty.nuclear);
      models.add(
          base.plus(lasso.term(Models.COEFFICIENTS, penalty.lasso, solver.tolerance()))
              .plus(RecipeTerms.penalised(latent(), lowRank)));
    }
    return models;
  }

  private Term latent() {
    if (options.rank().isPresent()) {
      return Terms.lowRank(Models.LATENT, Priors.factors(options.rank().getAsInt()));
    }
    return RecipeTerms.lowRank(given).stream()
        .findFirst()
        .map(term -> Terms.lowRank(Models.LATENT, term.prior().orElseThrow()))
        .orElse(Terms.lowRank(Models.LATENT, Priors.factors()));
  }

  /** Returns each cell's weighted residual at the fit with these penalties. */
  private double[] slopes(Penalty penalty) {
    Cells cells = new Cells(centred);
    double[] slopes = residuals(solve(options.roughSolver(), penalty));
    Arrays.setAll(slopes, cell -> slopes[cell] * weights.get(cells.row(cell), cells.column(cell)));
    return slopes;
  }

  private double[] residuals(Estimate fit) {
    Estimates fitted = fit.fitted();
    DoubleStream.Builder residuals = DoubleStream.builder();
    centred.forEach(
        (i, t, value) -> residuals.accept(value - fitted.summary(i, t, 0.5).estimate()));
    return residuals.build().toArray();
  }

  /** States the fit as a level for each column, a regression on the row covariates, and L. */
  private Estimate inOriginalUnits(Estimate fit, Penalty penalty) {
    Table y = given.responses();
    DMatrixRMaj h =
        new BilinearLasso(rows.design(), columns.design())
            .coefficients(fit.term(Models.COEFFICIENTS).mean());
    h.add(0, 0, centre);
    DMatrixRMaj byRowCovariate = Dense.times(rows.toOriginal(), h);
    list(Dense.outer(byRowCovariate, columns.toOriginal()), h);
    DMatrixRMaj byColumn = Dense.outer(columns.design(), byRowCovariate);
    Map<String, Factors> matrices = RecipeTerms.matrices(fit);
    matrices.put(Terms.INTERCEPT, new Factors(null, Matrices.columns(byColumn, 0, 1)));
    matrices.put(
        Models.COEFFICIENTS, new Factors(null, Matrices.columns(byColumn, 1, h.numRows - 1)));
    Model model =
        Model.of(y).likelihood(Likelihoods.gaussian(Noise.shared())).plus(Terms.intercept());
    if (rows.original().isPresent()) {
      model =
          model.plus(Terms.regression(Models.COEFFICIENTS, rows.original().get(), Priors.normal()));
    }
    model = model.plus(latent());
    Problem problem = Problem.of(model);
    problem.warnings().forEach(log::warn);
    double[] residuals = residuals(fit);
    // An exact fit still needs a unit for its spectrum.
    double sd =
        Math.max(
            1e-12 * problem.units().overallSpread(),
            Math.sqrt(Matrices.dot(residuals, residuals) / residuals.length));
    CellScales noise =
        new CellScales(y.rowSets(), Matrices.filled(y.rowSets().count(), y.columns(), sd));
    Model fitted =
        FittedModel.described(
            model.weights(weights),
            term ->
                (term.name().equals(Models.LATENT)
                        ? "nuclear norm with lambda " + penalty.nuclear / engineScale
                        : "lasso with lambda " + penalty.lasso / engineScale)
                    + ", by "
                    + options.name());
    return log.finish(fitted, matrices, noise, fit);
  }

  private void list(DMatrixRMaj original, DMatrixRMaj standardised) {
    List<Listing.Line> lines = new ArrayList<>();
    for (int p = 0; p < original.numRows; p++) {
      for (int q = 0; q < original.numCols; q++) {
        lines.add(
            new Listing.Line(
                List.of(rows.names().get(p), columns.names().get(q)),
                List.of(original.get(p, q), standardised.get(p, q))));
      }
    }
    log.list(
        "covariates",
        new Listing(
            List.of("row_covariate", "column_covariate", "estimate", "standardised"), lines));
  }
}
