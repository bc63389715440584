package org.rankwise.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.check.Checks;
import org.rankwise.declared.WorkingModel;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Listing;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.penalised.Criterion;
import org.rankwise.penalised.Penalties;
import org.rankwise.penalised.Regression;
import org.rankwise.penalised.Solution;
import org.rankwise.prior.Sparsity;
import org.rankwise.problem.Design;
import org.rankwise.recipe.ShiftPath.Point;

/** Reduced-rank regression with a sparse shift, tuned by She and Chen's criterion PIC. */
final class RobustRegression {
  /** Ranks that may fail to improve in a row, where no bound tells when to stop. */
  private static final int PATIENCE = 5;

  /** So many median deviations are four sds of a normal. */
  private static final double FAR = 6;

  /** The least noise sd, as a share of a response's spread, so that an exact fit has one. */
  private static final double LEAST_NOISE = 1e-4;

  private final RegressionRun run;
  private final Sparsity rule;
  private final boolean byRow;
  private final double[] centre;
  private final double[] scale;
  private final DMatrixRMaj toPredictors;
  private final int span;
  private final Regression data;
  private final ShiftPath path;

  /** The fits compared at one rank, and the best of them. */
  private final class Search implements Consumer<Point> {
    private final List<Double> lambdas = new ArrayList<>();
    private final List<Double> scores = new ArrayList<>();
    private @Nullable Point best;
    private double least = Double.POSITIVE_INFINITY;

    /** The least score, including those of fits that are passed over. */
    private double floor = Double.POSITIVE_INFINITY;

    @Override
    public void accept(Point point) {
      double score = criterion(point);
      floor = Math.min(floor, score);
      score = isDetermined(point) ? score : Double.POSITIVE_INFINITY;
      run.log().count(point.fit());
      lambdas.add(point.lambda());
      scores.add(score);
      if (score <= least) {
        best = point;
        least = score;
      }
    }
  }

  private RobustRegression(
      RegressionRun run, Sparsity rule, boolean byRow, double[] centre, double[] scale) {
    this.run = run;
    this.rule = rule;
    this.byRow = byRow;
    this.centre = centre;
    this.scale = scale;
    Regression given = run.data();
    DMatrixRMaj y = given.masked(given.y());
    Arrays.setAll(y.data, at -> (y.data[at] - centre[at % y.numCols]) / scale[at % y.numCols]);
    // On an orthonormal basis, the engine's step for B is reduced-rank regression itself.
    Design.Spectrum axes = given.spectrum();
    span = axes.squares().length;
    double[] inverse = Arrays.stream(axes.squares()).map(square -> 1 / Math.sqrt(square)).toArray();
    toPredictors =
        span == 0
            ? new DMatrixRMaj(given.predictors(), 1)
            : Matrices.scaleColumns(axes.basis(), inverse);
    data = Regression.of(Dense.times(given.x(), toPredictors), y, false);
    path = new ShiftPath(data, given.hasIntercept(), rule, byRow, run.options().seed());
  }

  /** Outliers corrupt means and sds, so medians centre the responses and scale them. */
  static Estimate fit(Model model, Options options, Sparsity rule, boolean byRow) {
    options.lambda().ifPresent(lambda -> Checks.positive("The lambda of robust", lambda));
    RegressionRun run = new RegressionRun(model, options, true);
    DMatrixRMaj y = run.data().masked(run.data().y());
    double[] centre = new double[y.numCols];
    Arrays.setAll(
        centre, j -> run.data().hasIntercept() ? median(Arrays.stream(Matrices.column(y, j))) : 0);
    double[] scale = Penalties.equalWeights(y.numCols);
    if (model.scaling() == Scaling.STANDARDIZE) {
      Arrays.setAll(scale, j -> spread(Matrices.column(y, j), centre[j]));
      scale = new RobustRegression(run, rule, byRow, centre, scale).noise();
    }
    return new RobustRegression(run, rule, byRow, centre, scale).estimate();
  }

  /**
   * Returns each response's noise sd from a fit of full rank, or its scale if that has too few
   * rows.
   */
  private double[] noise() {
    if (isCrowded()) {
      return scale;
    }
    Point pilot =
        Objects.requireNonNull(
            search(Math.min(span, data.responses()), OptionalDouble.empty()).best);
    return IntStream.range(0, scale.length)
        .mapToDouble(
            j ->
                scale[j]
                    * Math.max(LEAST_NOISE, spread(Matrices.column(pilot.unexplained(), j), 0)))
        .toArray();
  }

  /** Returns the root mean square of the deviations that are not far beyond the median one. */
  private static double spread(double[] values, double middle) {
    double[] gaps =
        Arrays.stream(values)
            .map(value -> Math.abs(value - middle))
            .filter(gap -> gap > 0)
            .toArray();
    double far = FAR * median(Arrays.stream(gaps));
    return Math.sqrt(
        Arrays.stream(gaps).filter(gap -> gap <= far).map(gap -> gap * gap).average().orElse(1));
  }

  private static double median(DoubleStream values) {
    double[] seen = values.filter(Double::isFinite).toArray();
    return seen.length == 0 ? 0 : StatUtils.percentile(seen, 50);
  }

  private Estimate estimate() {
    Search search =
        run.rank().isPresent() ? search(run.rank().getAsInt(), run.lambda()) : overRanks();
    run.choose(
        "lambda",
        "PIC",
        search.lambdas.stream().mapToDouble(Double::doubleValue).toArray(),
        search.scores);
    Point rough = Objects.requireNonNull(search.best);
    Point point = path.fit(rough.rank(), rough.lambda(), rough.fit(), run.options().solver());
    if (!Double.isFinite(search.least)) {
      run.log()
          .warn(
              "Too few of the data are left to tell outliers from the rest, so the fit means little. Raise lambda, or lower the rank.");
    }
    run.log().tuned("rank", point.rank());
    run.log().tuned("lambda", point.lambda());
    run.log().tuned("outliers", outliers(point));
    list(Matrices.scaleColumns(point.shift(), scale));
    Solution onBasis = WorkingModel.solution(point.fit());
    Solution fit =
        onBasis.with(
            Dense.times(toPredictors, onBasis.left()), Matrices.scaleRows(onBasis.right(), scale));
    double[] level =
        run.data().hasIntercept()
            ? point.fit().term(Terms.INTERCEPT).mean().data
            : new double[scale.length];
    Arrays.setAll(level, j -> centre[j] + scale[j] * level[j]);
    // A cell that is shifted all the way says nothing of the noise.
    double informative =
        Math.max(1, data.cells() - (rule == Sparsity.SOFT ? 0 : shiftedCells(point)));
    DMatrixRMaj residuals =
        Matrices.scaled(
            Matrices.scaleColumns(point.residuals(), scale), Math.sqrt(data.cells() / informative));
    return run.finish(fit, run.data().intercept(fit, level), residuals, point.fit().objective());
  }

  /** Tells whether the predictors are too many for a fit of full rank to show the noise. */
  private boolean isCrowded() {
    return 2 * span >= data.rows();
  }

  /** No rank fits better than the full one, which bounds what a higher rank could gain. */
  private Search overRanks() {
    int full = Math.min(span, data.responses());
    Search unlimited = isCrowded() ? null : search(full, run.lambda());
    List<Search> searches = new ArrayList<>(List.of(search(0, run.lambda())));
    int best = 0;
    for (int rank = 1; rank <= full; rank++) {
      if (unlimited == null
          ? rank > best + PATIENCE
          : unlimited.floor - rankCost(full) + rankCost(rank) > searches.get(best).least) {
        break;
      }
      searches.add(rank == full && unlimited != null ? unlimited : search(rank, run.lambda()));
      best = searches.get(rank).least < searches.get(best).least ? rank : best;
    }
    double[] ranks = IntStream.range(0, searches.size()).asDoubleStream().toArray();
    return searches.get(
        run.choose("rank", "PIC", ranks, searches.stream().map(search -> search.least).toList()));
  }

  private Search search(int rank, OptionalDouble lambda) {
    Search search = new Search();
    path.climb(rank, lambda, run.options().roughSolver(), run.rough(), search);
    return search;
  }

  /** Shifts can buy a perfect fit, so they may use only a share of the freedom that B leaves. */
  private boolean isDetermined(Point point) {
    int levels = run.data().hasIntercept() ? data.responses() : 0;
    double left = data.cells() - levels - freedom(point.rank());
    return left > 0 && shiftedCells(point) <= ShiftPath.MOST_OUTLIERS * left;
  }

  /** PIC, which is infinite where the outliers are too many. */
  private double criterion(Point point) {
    double outliers = outliers(point);
    double shifted = shiftedCells(point);
    if (outliers > ShiftPath.MOST_OUTLIERS * units()) {
      return Double.POSITIVE_INFINITY;
    }
    double choice = outliers == 0 ? 0 : outliers * Math.log(Math.E * units() / outliers);
    DMatrixRMaj residuals = point.residuals();
    return Math.log(Math.max(Matrices.dot(residuals, residuals), Double.MIN_NORMAL))
        + (7 * shifted + 2 * choice) / data.cells()
        + rankCost(point.rank());
  }

  private double rankCost(int rank) {
    return 7 * freedom(rank) / data.cells();
  }

  private double freedom(int rank) {
    return Criterion.lowRankFreedom(span, data.responses(), Math.min(rank, span));
  }

  private int units() {
    return byRow ? data.rows() : data.cells();
  }

  private double outliers(Point point) {
    return nonZero(path.lengths(point.shift()));
  }

  private static double shiftedCells(Point point) {
    return nonZero(point.shift().data);
  }

  private static double nonZero(double[] values) {
    return (double) Arrays.stream(values).filter(value -> value != 0).count();
  }

  private void list(DMatrixRMaj shift) {
    if (byRow) {
      run.listRows("outliers", "row", run.rowNames(), shift);
      return;
    }
    List<String> rows = run.rowNames();
    List<Listing.Line> lines =
        IntStream.range(0, shift.data.length)
            .filter(at -> shift.data[at] != 0)
            .boxed()
            .sorted(Comparator.comparingDouble(at -> -Math.abs(shift.data[at])))
            .map(
                at ->
                    new Listing.Line(
                        List.of(
                            rows.get(at / shift.numCols),
                            run.responseNames().get(at % shift.numCols)),
                        List.of(shift.data[at])))
            .toList();
    run.log().list("outliers", new Listing(List.of("row", "column", "shift"), lines));
  }
}
