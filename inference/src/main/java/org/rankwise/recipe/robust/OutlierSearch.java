package org.rankwise.recipe.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.mode.lasso.Criterion;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.recipe.robust.ShiftPath.Point;
import org.rankwise.recipe.support.RegressionRun;

/** Chooses the rank and lambda of robust regression by She and Chen's criterion PIC. */
final class OutlierSearch {
  /** Ranks that may fail to improve in a row, where no bound tells when to stop. */
  private static final int PATIENCE = 5;

  private final RegressionRun run;
  private final Regression data;
  private final ShiftRule rule;
  private final int span;
  private final ShiftPath path;

  /** The fits compared at one rank, and the best of them. */
  private final class AtRank implements Consumer<Point> {
    private final boolean choosesLambda;
    private final List<Double> lambdas = new ArrayList<>();
    private final List<Double> scores = new ArrayList<>();
    private @Nullable Point best;
    private double least = Double.POSITIVE_INFINITY;

    /** The least score, including those of fits that are passed over. */
    private double floor = Double.POSITIVE_INFINITY;

    AtRank(boolean choosesLambda) {
      this.choosesLambda = choosesLambda;
    }

    @Override
    public void accept(Point point) {
      double score = criterion(point);
      floor = Math.min(floor, score);
      if (!isDetermined(point) || (choosesLambda && flagsNoise(point))) {
        score = Double.POSITIVE_INFINITY;
      }
      run.log().count(point.fit());
      lambdas.add(point.lambda());
      scores.add(score);
      if (score <= least) {
        best = point;
        least = score;
      }
    }
  }

  /**
   * Takes the run's data with orthonormal predictors, and responses that are centred robustly if at
   * all.
   */
  OutlierSearch(RegressionRun run, Regression data, ShiftRule rule) {
    this.run = run;
    this.data = data;
    this.rule = rule;
    span = run.data().spectrum().squares().length;
    path = new ShiftPath(data, run.data().hasIntercept(), rule, run.options().seed());
  }

  /** Tells whether the predictors are too many for a fit of full rank to show the noise. */
  static boolean isCrowded(Regression data) {
    return 2 * data.spectrum().squares().length >= data.rows();
  }

  /** Returns the best rough fit of full rank. */
  Point pilot() {
    return Objects.requireNonNull(
        search(Math.min(span, data.responses()), OptionalDouble.empty()).best);
  }

  /** Returns the best fit, to the run's accuracy, and records how it was chosen. */
  Point best() {
    AtRank search =
        run.rank().isPresent() ? search(run.rank().getAsInt(), run.lambda()) : overRanks();
    run.choose(
        "lambda",
        "PIC",
        search.lambdas.stream().mapToDouble(Double::doubleValue).toArray(),
        search.scores);
    if (!Double.isFinite(search.least)) {
      run.log()
          .warn(
              "Too few of the data are left to tell outliers from the rest, so the fit means little. "
                  + (rule.trimmed().isPresent() ? "Trim fewer" : "Raise lambda")
                  + ", or lower the rank.");
    }
    return path.refine(Objects.requireNonNull(search.best), run.options().solver());
  }

  /** No rank fits better than the full one, which bounds what a higher rank could gain. */
  private AtRank overRanks() {
    int full = Math.min(span, data.responses());
    AtRank unlimited = isCrowded(run.data()) ? null : search(full, run.lambda());
    List<AtRank> searches = new ArrayList<>(List.of(search(0, run.lambda())));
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

  private AtRank search(int rank, OptionalDouble lambda) {
    AtRank search = new AtRank(lambda.isEmpty() && rule.trimmed().isEmpty());
    path.climb(rank, lambda, run.options().roughSolver(), run.rough(), search);
    return search;
  }

  /** Shifts can buy a perfect fit, so they may use only a share of the freedom that B leaves. */
  private boolean isDetermined(Point point) {
    double left = freedomLeft(point);
    return left > 0 && point.shiftedCells() <= ShiftPath.MOST_OUTLIERS * left;
  }

  private double freedomLeft(Point point) {
    int levels = run.data().hasIntercept() ? data.responses() : 0;
    return data.cells() - levels - freedom(point.rank());
  }

  /** Tells whether some flagged row is no longer than the noise of the other rows could make it. */
  private boolean flagsNoise(Point point) {
    if (!rule.byRow() || point.outliers(rule) == 0) {
      return false;
    }
    double[] shifts = rule.lengths(point.shift());
    double[] kept = Arrays.stream(shifts).map(shift -> shift == 0 ? 1 : 0).toArray();
    double reach =
        NoiseNormBound.of(
            Matrices.scaleRows(point.unexplained(), kept),
            (freedomLeft(point) - point.shiftedCells()) * data.rows() / data.cells());
    double[] lengths = rule.lengths(point.unexplained());
    return IntStream.range(0, shifts.length).anyMatch(i -> shifts[i] > 0 && lengths[i] <= reach);
  }

  /** PIC, which is infinite where the outliers are too many. */
  private double criterion(Point point) {
    double outliers = point.outliers(rule);
    if (outliers > ShiftPath.MOST_OUTLIERS * rule.units(data)) {
      return Double.POSITIVE_INFINITY;
    }
    double choice = outliers == 0 ? 0 : outliers * Math.log(Math.E * rule.units(data) / outliers);
    DMatrixRMaj residuals = point.residuals();
    return Math.log(Math.max(Matrices.dot(residuals, residuals), Double.MIN_NORMAL))
        + (7 * point.shiftedCells() + 2 * choice) / data.cells()
        + rankCost(point.rank());
  }

  private double rankCost(int rank) {
    return 7 * freedom(rank) / data.cells();
  }

  private double freedom(int rank) {
    return Criterion.lowRankFreedom(span, data.responses(), Math.min(rank, span));
  }
}
