package org.rankwise.recipe.nuclear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.rankwise.data.BadInputException;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Listing;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.ReducedRank;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.prior.SpectralPrior;
import org.rankwise.recipe.nuclear.NuclearPath.Point;
import org.rankwise.recipe.support.RecipeFit;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RecipeTerms;
import org.rankwise.recipe.support.RegressionRun;

/** Nuclear-norm regression, with lambda chosen by cross-validation along the path. */
public record NuclearRegression(RegressionRun run, Restriction restriction) {
  private static final int LAMBDAS = 100;
  private static final double LEAST_SHARE = 1e-3;
  private static final int PATIENCE = 5;

  /** While the error still falls, the grid goes on as far again. */
  private static final int MOST_LAMBDAS = 2 * LAMBDAS - 1;

  /** The fall in the mean log error for which the model's own scaling is given up. */
  private static final double LEAST_GAIN = 2e-3;

  /** A fit that is only scored warms up on one lambda in this many. */
  private static final int STRIDE = 8;

  /** The subspace to which each fit along the path is confined. */
  public enum Restriction {
    ROW_SPACES,
    SAFE_BOUNDS,
    NONE
  }

  public static Estimate fit(Model model, RecipeOptions options, Restriction restriction) {
    RegressionRun run = new RegressionRun(model, options);
    if (restriction == Restriction.SAFE_BOUNDS
        && !(run.data().isComplete() && run.rank().isEmpty())) {
      throw new BadInputException(
          "Screening is safe only with complete responses and no limit on the rank. Use the reduction, which is the default.");
    }
    NuclearRegression declared = new NuclearRegression(run, restriction);
    double largest = NuclearPath.largest(run.data());
    boolean tunes = run.lambda().isEmpty() && largest > 0;
    double lambda = tunes ? declared.tuned(largest) : run.lambda().orElse(0);
    if (tunes && model.scaling() == Scaling.STANDARDIZE && run.data().responses() > 1) {
      return declared.orUnscaled(
          new NuclearRegression(new RegressionRun(model, options, true), restriction),
          lambda,
          largest);
    }
    logPenalty(run.log(), "lambda", lambda, largest);
    return declared.fitAt(lambda, largest);
  }

  private static void logPenalty(RecipeFit.Log log, String key, double lambda, double largest) {
    log.tuned(key, lambda);
    log.tuned(key + "_max", largest);
  }

  /**
   * Standardising helps responses in unlike units, but inflates those that are faint noise. Each
   * scaling tunes its own lambda, and the two are compared on a score that is free of units.
   */
  private Estimate orUnscaled(NuclearRegression unscaled, double lambda, double largest) {
    double unscaledLargest = NuclearPath.largest(unscaled.run.data());
    double unscaledLambda = unscaled.tuned(unscaledLargest);
    double[] errors = heldOutErrors(lambda, largest);
    double[] unscaledErrors = unscaled.heldOutErrors(unscaledLambda, unscaledLargest);
    // A constant response has no error either way.
    double logRatio =
        IntStream.range(0, errors.length)
            .mapToDouble(j -> Math.log(unscaledErrors[j] / errors[j]))
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    boolean standardises = logRatio > -LEAST_GAIN;
    RecipeFit.Log log = (standardises ? run : unscaled.run).log();
    log.tuned("standardised_responses", standardises ? 1 : 0);
    log.tuned("unscaled_error_ratio", Math.exp(logRatio));
    // Whichever wins, "lambda" is in the units of a fixed lambda, so that it can be given back.
    logPenalty(log, "lambda", lambda, largest);
    if (standardises) {
      return fitAt(lambda, largest);
    }
    logPenalty(log, "unscaled_lambda", unscaledLambda, unscaledLargest);
    return unscaled.fitAt(unscaledLambda, unscaledLargest);
  }

  /** Returns each response's held-out squared error at one lambda, in its original units. */
  private double[] heldOutErrors(double lambda, double largest) {
    double[] coarse =
        Penalties.downTo(
            Penalties.grid(largest, LEAST_SHARE * LEAST_SHARE, MOST_LAMBDAS / STRIDE), lambda);
    double[] errors =
        run.validation()
            .errorsByResponse(
                fold -> {
                  Iterator<Point> points =
                      path(
                          fold,
                          Arrays.stream(coarse)
                              .map(step -> step * fold.cells() / run.data().cells())
                              .toArray(),
                          roughSolver());
                  for (int step = 1; step < coarse.length; step++) {
                    points.next();
                  }
                  return points.next().fit();
                });
    Arrays.setAll(errors, j -> errors[j] * Math.pow(run.prepared().responseUnit(j), 2));
    return errors;
  }

  private PosteriorMode roughSolver() {
    return run.options().solver().tolerance(run.rough().tolerance());
  }

  private Estimate fitAt(double lambda, double largest) {
    Regression data = run.data();
    if (lambda == 0) {
      return run.finish(
          ReducedRank.fit(data, run.rank().orElse(data.responses()), run.accuracy()), 0);
    }
    Solution fit = walk(Penalties.downTo(grid(largest), lambda));
    run.log().tuned("rank", fit.rank());
    if (run.rank().isEmpty()) {
      run.log().tuned("duality_gap", NuclearPath.dualityGap(data, fit, lambda));
    }
    return run.finish(fit, lambda * NuclearPath.nuclearNorm(fit));
  }

  private static double[] grid(double largest) {
    return Penalties.grid(largest, LEAST_SHARE * LEAST_SHARE, MOST_LAMBDAS);
  }

  private double tuned(double largest) {
    CrossValidation.Errors errors =
        run.validation()
            .errors(
                LAMBDAS,
                MOST_LAMBDAS,
                PATIENCE,
                fold -> {
                  double[] lambdas = grid(largest * fold.cells() / run.data().cells());
                  Iterator<Point> points = path(fold, lambdas, roughSolver());
                  return candidate -> points.next().fit();
                });
    int best = run.choose("lambda", grid(largest), errors);

    return grid(largest)[best];
  }

  /** Fits all the data down to the last lambda, and lists what each fit is like. */
  private Solution walk(double[] lambdas) {
    Iterator<Point> points = path(run.data(), lambdas, run.options().solver());
    List<Listing.Line> lines = new ArrayList<>();
    Solution fit = Solution.zero(run.data().predictors(), run.data().responses());
    for (double lambda : lambdas) {
      Point point = points.next();
      fit = point.fit();
      lines.add(
          new Listing.Line(
              List.of(),
              List.of(
                  lambda,
                  (double) fit.right().numCols,
                  NuclearPath.nuclearNorm(fit),
                  run.data().residualSquares(fit),
                  (double) point.unknowns())));
    }
    run.log()
        .list(
            "path",
            new Listing(List.of("lambda", "rank", "nuclear_norm", "rss", "unknowns"), lines));
    return fit;
  }

  private Iterator<Point> path(Regression data, double[] lambdas, PosteriorMode solver) {
    NuclearPath path = new NuclearPath(data, this::prior, solver);
    return switch (restriction) {
      case ROW_SPACES -> path.reduced(lambdas);
      case SAFE_BOUNDS -> path.screened(lambdas);
      case NONE -> path.plain(lambdas);
    };
  }

  private Prior prior(double lambda) {
    Prior nuclear = Priors.nuclearNorm(lambda);
    return run.rank().isEmpty()
        ? nuclear
        : new RecipeTerms.Capped((SpectralPrior) nuclear, run.rank().getAsInt());
  }
}
