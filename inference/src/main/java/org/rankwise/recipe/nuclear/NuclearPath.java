package org.rankwise.recipe.nuclear;

import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.fit.Fit;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;
import org.rankwise.recipe.support.DeclaredRegression;

/**
 * Warm-started fits of |Y - X W|^2 / 2 + lambda |W|_* by the MAP engine, each within a subspace
 * that is known to hold the solution.
 *
 * @param prior gives the prior on W for a lambda
 */
public record NuclearPath(Regression data, DoubleFunction<Prior> prior, PosteriorMode solver) {
  /** Screening starts from the fit at this share of the largest lambda. */
  private static final double REFERENCE = 1e-6;

  /** A solution, and how many entries of W were left to be solved for. */
  public record Point(Solution fit, long unknowns) {}

  /** Returns |X'Y|_2, the least lambda at which W is zero. */
  public static double largest(Regression data) {
    return spectralNorm(data, data.y());
  }

  /** Returns the objective less that of a dual point, which bounds its excess over the minimum. */
  public static double dualityGap(Regression data, Solution fit, double lambda) {
    DMatrixRMaj residuals = data.residuals(fit);
    double squares = Matrices.dot(residuals, residuals);
    double feasible = lambda / Math.max(lambda, spectralNorm(data, residuals));
    double dual = feasible * Matrices.dot(residuals, data.y()) - feasible * feasible * squares / 2;
    return squares / 2 + lambda * nuclearNorm(fit) - dual;
  }

  /** Returns the sum of the singular values. */
  public static double nuclearNorm(Solution fit) {
    return Arrays.stream(Dense.svdOfProduct(fit.left(), fit.right()).values()).sum();
  }

  private static double spectralNorm(Regression data, DMatrixRMaj responses) {
    double[] values = Dense.svd(Dense.inner(data.spectrum().rotated(), responses)).values();
    return values.length == 0 ? 0 : values[0];
  }

  /** Solves the whole problem at each lambda in turn. */
  public Iterator<Point> plain(double[] lambdas) {
    return within(Subspace.whole(data), lambdas);
  }

  /** Reduces the problem once for all lambdas. Holes leave only the rows of W to be reduced. */
  public Iterator<Point> reduced(double[] lambdas) {
    return within(data.isComplete() ? Subspace.reduced(data) : Subspace.ofRows(data), lambdas);
  }

  /** Screens each of the falling lambdas by the next one's solution, and so solves all at once. */
  public Iterator<Point> screened(double[] lambdas) {
    Subspace rows = Subspace.ofRows(data);
    double largest = largest(data);
    double from = Math.min(REFERENCE * largest, lambdas[lambdas.length - 1] / 2);
    Solution last = data.reducedRank().at(data.responses());
    last = largest > 0 ? fit(rows, from, last) : last;
    Point[] points = new Point[lambdas.length];
    for (int k = lambdas.length - 1; k >= 0; k--) {
      if (lambdas[k] >= largest || last.right().numCols == 0) {
        points[k] = new Point(zero(), 0);
        continue;
      }
      Subspace kept = SafeBounds.of(rows, last, from, lambdas[k]).survivors(data);
      last = fit(kept, lambdas[k], last);
      // Bounds from an inexact solution could be wrong, so the engine checks all of X's row space.
      last = kept.unknowns() < rows.unknowns() ? fit(rows, lambdas[k], last) : last;
      points[k] = new Point(last, kept.unknowns());
      from = lambdas[k];
    }
    return List.of(points).iterator();
  }

  private Iterator<Point> within(Subspace space, double[] lambdas) {
    if (space.unknowns() == 0) {
      return Collections.nCopies(lambdas.length, new Point(zero(), 0)).iterator();
    }
    Model levels = levels(space);
    Term term = DeclaredRegression.regression(space.x(), prior.apply(lambdas[0]));
    return solver
        .path(
            Arrays.stream(lambdas).mapToObj(prior).map(term::withPrior).map(levels::plus).toList())
        .map(fit -> new Point(space.lift(DeclaredRegression.solution(fit)), space.unknowns()))
        .iterator();
  }

  private Solution fit(Subspace space, double lambda, Solution start) {
    if (space.unknowns() == 0) {
      return zero();
    }
    Model model = levels(space).plus(DeclaredRegression.regression(space.x(), prior.apply(lambda)));
    Solution near = space.project(start);
    Fit from = DeclaredRegression.start(model, List.of(new Factors(near.left(), near.right())));
    return space.lift(DeclaredRegression.solution(solver.start(from).fit(model)));
  }

  /** Centring has removed the intercept, unless there are holes. */
  private Model levels(Subspace space) {
    Model model = DeclaredRegression.of(space.y());
    return data.hasIntercept() && !data.isComplete() ? model.plus(Terms.intercept()) : model;
  }

  private Solution zero() {
    return Solution.zero(data.predictors(), data.responses());
  }
}
