package org.rankwise.recipe.varying;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Names;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Listing;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.GroupPenalty;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.mode.tuning.RisingRanks;
import org.rankwise.mode.tuning.RowValidation;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Splines;
import org.rankwise.model.Terms;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RecipeTerms;
import org.rankwise.recipe.support.RegressionRun;

/** Sparse reduced-rank regression on splines of an index, tuned by cross-validation. */
public final class VaryingRegression {
  private static final int LAMBDAS = 30;
  private static final double LEAST_SHARE = 1e-3;
  private static final int LAMBDA_PATIENCE = 8;
  private static final int RANK_PATIENCE = 2;
  private static final int CURVE_POINTS = 21;

  /** A step of this share of the residual changes the objective by a millionth. */
  private static final double ROUGH = 1e-3;

  /** Fits that are only compared stop here. Those that need more are close to interpolating. */
  private static final int ROUGH_SWEEPS = 300;

  private final RegressionRun run;
  private final Settings settings;
  private final Table x;
  private final Splines splines;
  private final double[] centre;
  private final double[] inverseScale;
  private final Regression data;
  private final Accuracy rough;

  /** The index column, the number of splines, the penalty, and how many predictors to keep. */
  public record Settings(String index, int size, Sparsity rule, int keep) {}

  private record Tuned(int rank, double lambda) {}

  public VaryingRegression(Model model, RecipeOptions options, Settings settings) {
    this.settings = settings;
    run = new RegressionRun(model, options);
    Accuracy loose = run.accuracy().loosened(ROUGH);
    rough =
        new Accuracy(
            loose.tolerance(), Math.min(ROUGH_SWEEPS, loose.maxIterations()), loose.progress());
    x = RecipeTerms.regressions(model).get(0).predictors().orElseThrow();
    splines = Splines.of(x, settings.index, settings.size);
    // The baseline absorbs any centring of a predictor, with or without an intercept.
    ColumnUnits units = ColumnUnits.of(x, true, model.scaling() == Scaling.STANDARDIZE);
    int[] columns =
        splines.inputs().stream().mapToInt(new Names(x.columnNames())::positionOf).toArray();
    centre = Arrays.stream(columns).mapToDouble(k -> units.centre()[k]).toArray();
    inverseScale =
        Arrays.stream(columns)
            .mapToDouble(k -> units.flat().get(k) ? 0 : 1 / units.scale()[k])
            .toArray();
    DMatrixRMaj z = Matrices.rows(splines.expand(x).toMatrix(), run.prepared().rows());
    int size = splines.size();
    for (int i = 0; i < z.numRows; i++) {
      for (int k = size; k < z.numCols; k++) {
        z.set(i, k, (z.get(i, k) - centre[k / size] * z.get(i, k % size)) * inverseScale[k / size]);
      }
    }
    data = Regression.of(z, run.data().masked(run.data().y()), run.data().hasIntercept());
  }

  public Estimate fit() {
    VaryingPath path = path(data);
    double[] grid = Penalties.grid(path.largest(), LEAST_SHARE, LAMBDAS);
    Tuned tuned =
        run.rank().isPresent() && run.lambda().isPresent()
            ? new Tuned(run.rank().getAsInt(), run.lambda().getAsDouble())
            : validated(Penalties.downTo(grid, run.lambda().orElse(grid[LAMBDAS - 1])));
    Solution fit =
        path.walk(tuned.rank, Penalties.downTo(grid, tuned.lambda), rough, run.accuracy());
    if (run.lambda().isEmpty() && tuned.lambda > 0 && tuned.lambda == grid[LAMBDAS - 1]) {
      run.log()
          .warn(
              "Cross-validation chose the least lambda that it tried, so weak effects may be missed. Try a smaller one.");
    }
    run.log().tuned("rank", tuned.rank);
    run.log().tuned("lambda", tuned.lambda);
    double[] norms = lengths(fit.left());
    norms[0] = 0;
    run.listRows("selected", "predictor", splines.inputs(), new DMatrixRMaj(norms));
    double penalty =
        Arrays.stream(norms).map(norm -> settings.rule.penalty(norm, tuned.lambda)).sum();
    return finish(fit, path.members(), (data.residualSquares(fit) + data.rows() * penalty) / 2);
  }

  private double[] lengths(DMatrixRMaj rows) {
    return GroupPenalty.of(splines.size(), settings.rule, 0).norms(rows);
  }

  private VaryingPath path(Regression rows) {
    return new VaryingPath(rows, splines.size(), settings.keep, settings.rule);
  }

  /** Raises the rank until that stops helping. Each fold screens for itself. */
  private Tuned validated(double[] lambdas) {
    RecipeOptions options = run.options();
    RowValidation validation =
        new RowValidation(data, options.folds(), options.seed(), options.threads());
    Map<Regression, VaryingPath> paths = new ConcurrentHashMap<>();
    boolean free = run.lambda().isEmpty();
    int first = run.rank().orElse(0);
    int last = run.rank().orElse(Math.min(data.responses(), data.predictors()));
    List<CrossValidation.Errors> errors = new ArrayList<>();
    List<Double> least =
        RisingRanks.scores(
            first,
            last,
            RANK_PATIENCE,
            rank -> {
              CrossValidation.Errors own =
                  validation.errors(
                      lambdas.length,
                      free ? LAMBDA_PATIENCE : lambdas.length,
                      fold -> {
                        DoubleFunction<Solution> fits =
                            paths.computeIfAbsent(fold, this::path).at(rank, rough);
                        return k -> fits.apply(lambdas[k]);
                      });
              errors.add(own);
              return own.byCandidate().get(free ? own.best() : lambdas.length - 1);
            });
    int best =
        run.choose(
            "rank",
            "cross-validated MSE",
            IntStream.rangeClosed(first, last).asDoubleStream().toArray(),
            least);
    return new Tuned(
        first + best,
        lambdas[free ? run.choose("lambda", lambdas, errors.get(best)) : lambdas.length - 1]);
  }

  /** Puts the splines' term in place of the linear one, in the estimate of the levels and noise. */
  private Estimate finish(Solution fit, int[] members, double objective) {
    Solution none = Solution.zero(run.data().predictors(), data.responses());
    DrawFit levels =
        DrawFit.of(
            run.finish(
                new Solution(none.left(), none.right(), 0, fit.stationarity(), fit.converged()),
                run.data().intercept(none, data.intercept(fit)),
                data.residuals(fit),
                objective));
    Splines kept =
        splines.over(Arrays.stream(members).skip(1).mapToObj(splines.inputs()::get).toList());
    Model model =
        RecipeTerms.mapRegressions(
            run.prepared().fitted(),
            term ->
                Terms.regression(term.name(), kept.expand(x), term.prior().orElseThrow())
                    .expandedBy(kept));
    Draw draw = levels.fullDraws().get(0);
    Factors coefficients = inOriginalUnits(fit, members);
    double[] intercept =
        data.hasIntercept() ? draw.terms().get(0).matrix().data : new double[data.responses()];
    listCurves(kept, coefficients, intercept);
    List<Factors> terms = new ArrayList<>(draw.terms());
    terms.set(terms.size() - 1, coefficients);
    return run.log().finish(model, new Draw(List.copyOf(terms), draw.variances()), objective, fit);
  }

  private Factors inOriginalUnits(Solution fit, int[] members) {
    int width = splines.size() * fit.right().numCols;
    DMatrixRMaj left = new DMatrixRMaj(members.length * splines.size(), fit.right().numCols);
    System.arraycopy(fit.left().data, 0, left.data, 0, width);
    for (int at = width; at < left.data.length; at++) {
      int group = members[at / width];
      left.data[at] = fit.left().data[group * width + at % width] * inverseScale[group];
      left.data[at % width] -= centre[group] * left.data[at];
    }
    double[] units =
        IntStream.range(0, data.responses()).mapToDouble(run.prepared()::responseUnit).toArray();
    return new Factors(left, Matrices.scaleRows(fit.right(), units));
  }

  /** Lists the baseline and each selected predictor's effects at equally spaced points. */
  private void listCurves(Splines kept, Factors coefficients, double[] intercept) {
    DMatrixRMaj matrix = coefficients.matrix();
    double[] norms = lengths(matrix);
    List<Listing.Line> lines = new ArrayList<>();
    for (int g : IntStream.range(0, norms.length).filter(g -> g == 0 || norms[g] > 0).toArray()) {
      DMatrixRMaj own = Matrices.rows(matrix, g * kept.size(), (g + 1) * kept.size());
      for (int j = 0; j < own.numCols; j++) {
        List<String> names =
            List.of(
                g == 0 ? "(Intercept)" : kept.predictors().get(g - 1),
                run.prepared().responseNames().get(j));
        for (int point = 0; point < CURVE_POINTS; point++) {
          double t = kept.lower() + (kept.upper() - kept.lower()) * point / (CURVE_POINTS - 1);
          double effect = Matrices.dot(kept.at(t), Matrices.column(own, j));
          lines.add(new Listing.Line(names, List.of(t, effect + (g == 0 ? intercept[j] : 0))));
        }
      }
    }
    run.log()
        .list("curves", new Listing(List.of("predictor", "response", "index", "effect"), lines));
  }
}
