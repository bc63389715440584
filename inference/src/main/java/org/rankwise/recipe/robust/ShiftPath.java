package org.rankwise.recipe.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.MeanSurface;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Fit;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.ReducedRank;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.prior.ProximalPrior;
import org.rankwise.recipe.support.DeclaredRegression;

/** Fits of Y = X B + C + noise at one rank, along rising penalties on the shift C. */
final class ShiftPath {
  /** At most this share of the units can be outliers. */
  static final double MOST_OUTLIERS = 0.4;

  private static final int LAMBDAS = 100;
  private static final String SHIFT = "shift";

  /** The start cuts a unit of Y to this many times the median length. */
  private static final double CLIP = 3;

  /** The least lambda, as a share of the median length of Y's units, for data with no noise. */
  private static final double LEAST_SHARE = 1e-5;

  private final Regression data;
  private final ShiftRule rule;
  private final Regression trusted;
  private final Term regression;
  private final Model responses;

  /**
   * One fit.
   *
   * @param unexplained Y less X B and the intercept, with zero in the holes
   * @param shift C
   */
  record Point(double lambda, int rank, Estimate fit, DMatrixRMaj unexplained, DMatrixRMaj shift) {
    DMatrixRMaj residuals() {
      return CommonOps_DDRM.subtract(unexplained, shift, null);
    }

    double outliers(ShiftRule rule) {
      return nonZero(rule.lengths(shift));
    }

    double shiftedCells() {
      return nonZero(shift.data);
    }

    private static double nonZero(double[] values) {
      return (double) Arrays.stream(values).filter(value -> value != 0).count();
    }
  }

  /** Takes orthonormal predictors, and responses that are centred robustly if at all. */
  ShiftPath(Regression data, boolean intercept, ShiftRule rule, long seed) {
    this.data = data;
    this.rule = rule;

    int[] rows = lowLeverage(data.x(), seed);
    trusted =
        Regression.of(
            Matrices.rows(data.x(), rows), Matrices.rows(data.masked(clipped()), rows), intercept);
    regression = DeclaredRegression.regression(data.x(), Priors.rankAtMost(0));
    // The shift comes first, so that it takes up the start's outliers before they can move B.
    Model shifted =
        DeclaredRegression.of(data.masked(data.y())).plus(Terms.lowRank(SHIFT, rule.at(1)));
    responses = intercept ? shifted.plus(Terms.intercept()) : shifted;
  }

  /**
   * Visits the fits from one with the most outliers, up to lambda or else until none is left. A
   * trimmed rule visits one fit, from that first one.
   */
  void climb(
      int rank,
      OptionalDouble limit,
      PosteriorMode solver,
      Accuracy rough,
      Consumer<Point> visitor) {
    Fit start = start(rank, rough);
    double floor = Math.max(LEAST_SHARE * quantile(data.y(), 0.5), Double.MIN_NORMAL);
    Point last =
        fit(rank, Math.max(floor, quantile(unexplained(start), 1 - MOST_OUTLIERS)), start, solver);
    // Outliers inflate the start's residuals, so the foot of the path is sought again without them.
    double lower;
    while ((lower = Math.max(floor, quantile(last.unexplained, 1 - MOST_OUTLIERS)))
        < last.lambda / 2) {
      last = fit(rank, lower, last.fit, solver);
    }
    if (rule.trimmed().isPresent()) {
      visitor.accept(refine(last, solver));
      return;
    }
    double top = 1.01 * StatUtils.max(rule.lengths(last.unexplained));
    double[] grid = Penalties.grid(last.lambda, Math.max(1, top / last.lambda), LAMBDAS);
    Consumer<Point> wanted = limit.isPresent() ? point -> {} : visitor;
    wanted.accept(last);
    for (int k = 1; k < LAMBDAS && grid[k] < limit.orElse(Double.POSITIVE_INFINITY); k++) {
      double shortest =
          Arrays.stream(rule.lengths(last.shift)).filter(length -> length > 0).min().orElse(0);
      // A fit stands for as long as all its shifts lie where the penalty is flat.
      if (shortest > 0 && (shortest <= grid[k] || rule.penalty().slope(shortest, grid[k]) > 0)) {
        last = fit(rank, grid[k], last.fit, solver);
        wanted.accept(last);
      }
    }
    if (limit.isPresent()) {
      visitor.accept(fit(rank, limit.getAsDouble(), last.fit, solver));
    }
  }

  /** Goes on from a fit, at its own lambda or else under the rule's limit. */
  Point refine(Point rough, PosteriorMode solver) {
    ProximalPrior prior = rule.trimmed().isPresent() ? rule.limit() : rule.at(rough.lambda);
    return fit(rough.rank, rough.lambda, prior, rough.fit, solver);
  }

  private Point fit(int rank, double lambda, Fit start, PosteriorMode solver) {
    return fit(rank, lambda, rule.at(lambda), start, solver);
  }

  /** Gives one model to the engine. */
  private Point fit(int rank, double lambda, ProximalPrior prior, Fit start, PosteriorMode solver) {
    Model model =
        model(rank).mapTerms(term -> term.name().equals(SHIFT) ? term.withPrior(prior) : term);
    Estimate fit = solver.start(start).fit(model);
    DMatrixRMaj unexplained = unexplained(fit);
    // The engine's factored shift has rounding error where this one is exactly zero.
    return new Point(lambda, rank, fit, unexplained, prior.prox(unexplained, 1));
  }

  private Model model(int rank) {
    return responses.plus(regression.withPrior(Priors.rankAtMost(rank)));
  }

  private Fit start(int rank, Accuracy rough) {
    Solution fit = ReducedRank.fit(trusted, rank, rough);
    List<Factors> matrices = new ArrayList<>();
    matrices.add(
        new Factors(new DMatrixRMaj(data.rows(), 0), new DMatrixRMaj(data.responses(), 0)));
    if (trusted.hasIntercept()) {
      matrices.add(new Factors(null, new DMatrixRMaj(trusted.intercept(fit))));
    }
    matrices.add(new Factors(fit.left(), fit.right()));
    return DeclaredRegression.start(model(rank), matrices);
  }

  private DMatrixRMaj unexplained(Fit fit) {
    DMatrixRMaj mean =
        MeanSurface.ofFittedRows(fit.model(), term -> !term.name().equals(SHIFT))
            .block(DrawFit.of(fit).fullDraws().get(0), 0, data.rows());
    return data.withResponses(data.masked(CommonOps_DDRM.subtract(data.y(), mean, null))).y();
  }

  /** Returns a quantile of the lengths of the units that are not zero. */
  private double quantile(DMatrixRMaj matrix, double level) {
    double[] lengths = Arrays.stream(rule.lengths(matrix)).filter(length -> length > 0).toArray();
    return lengths.length == 0 ? 0 : StatUtils.percentile(lengths, 100 * level);
  }

  private DMatrixRMaj clipped() {
    DMatrixRMaj y = data.y().copy();
    double[] lengths = rule.lengths(y);
    double[] caps = new double[y.numCols];
    Arrays.setAll(caps, j -> CLIP * quantile(rule.byRow() ? y : Matrices.columns(y, j, 1), 0.5));
    for (int at = 0; at < y.data.length; at++) {
      double length = lengths[rule.byRow() ? at / y.numCols : at];
      y.data[at] *= length > caps[at % y.numCols] ? caps[at % y.numCols] / length : 1;
    }
    return y;
  }

  /** Returns the 80% of the rows with the least leverage. Chance breaks ties. */
  private static int[] lowLeverage(DMatrixRMaj basis, long seed) {
    double[] roots = Rows.norms(basis);
    return Arrays.stream(Rng.stream(seed).permutation(roots.length))
        .boxed()
        .sorted(Comparator.comparingDouble(i -> (float) roots[i]))
        .limit((long) Math.ceil(0.8 * roots.length))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
