package org.rankwise.recipe.layered;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SpecializedOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Parallel;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.Criterion;
import org.rankwise.mode.lasso.Gram;
import org.rankwise.mode.lasso.GroupLasso;
import org.rankwise.mode.lasso.GroupPenalty;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.lasso.WarmPath;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.numerics.definite.NearestDefinite;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RecipeTerms;
import org.rankwise.recipe.support.RegressionRun;

/**
 * COSS, a sparse factor regression on predictors with measurement error. For each factor z of Y it
 * minimises the corrected lasso u'G u / 2 - rho'u + lambda |u|_1, where G and rho estimate the
 * clean X'X / n and X'z / n.
 */
public final class Coss {
  /** The least eigenvalue of G. At zero, the objective could be unbounded below. */
  private static final double FLOOR = 1e-4;

  private static final double REPAIR_GAP = 0.05;
  private static final int REPAIR_ROUNDS = 200;

  /**
   * The usual values reach 0.01 of the largest lambda; the rest serve while the last is the best.
   */
  private static final int USUAL = 27;

  private static final int LONGEST = 3 * USUAL - 2;
  private static final double LEAST_SHARE = 1e-6;

  private final RegressionRun run;
  private final boolean refits;
  private final Sparsity rule;
  private final CorrectedDesign design;
  private final Gram gram;

  /** One factor's regression, and its tuning. */
  private record Chosen(
      Solution fit, double lambda, double objective, double[] grid, List<Double> scores) {}

  /** The errors' moments for named predictors, and the choices among the method's variants. */
  public record Settings(
      Function<List<String>, ErrorMoments> errors,
      boolean refits,
      boolean clipsEigenvalues,
      Sparsity penalty) {}

  public Coss(Model model, RecipeOptions options, Settings settings) {
    Model unbiased = RecipeTerms.mapRegressions(model, term -> unbiased(term, settings));
    run = new RegressionRun(unbiased, options, true);
    refits = settings.refits;
    rule = settings.penalty;
    Table all = RecipeTerms.regressions(unbiased).get(0).recordedPredictors().orElseThrow();
    Table recorded =
        Table.of(Matrices.rows(all.toMatrix(), run.prepared().rows()))
            .withNames(run.prepared().rowNames(), all.columnNames());
    design =
        CorrectedDesign.of(
            recorded, settings.errors.apply(all.columnNames()), run.data().hasIntercept());
    NearestDefinite repaired =
        settings.clipsEigenvalues
            ? NearestDefinite.clipped(design.covariance(), FLOOR)
            : NearestDefinite.inMaxNorm(
                design.covariance(),
                FLOOR,
                new Accuracy(REPAIR_GAP, REPAIR_ROUNDS, run.accuracy().progress()));
    run.log().tuned("repair_distance", repaired.distance());
    run.log().tuned("repair_bound", repaired.bound());
    gram = Gram.of(repaired.matrix());
  }

  /** Divides the predictors by their factors' means, so that the intercept is unbiased too. */
  private static Term unbiased(Term term, Settings settings) {
    Table recorded = term.recordedPredictors().orElseThrow();
    double[] mean = settings.errors.apply(recorded.columnNames()).mean();
    TableBuilder divided = recorded.blank().allowRepeats();
    recorded.forEach((i, j, value) -> divided.add(i, j, value / mean[j]));
    return Terms.meanFilledRegression(term.name(), divided.build(), term.prior().orElseThrow())
        .on(term.rowSets(), term.columnSets());
  }

  public Estimate fit() {
    Regression data = run.data();
    ResponseFactors factors = ResponseFactors.of(run, data.rows());
    List<Chosen> fits =
        Parallel.map(factors.count(), run.options().threads(), k -> regress(factors.factor(k)));
    double[] toWorking = new double[data.predictors()];
    Arrays.setAll(toWorking, j -> design.inverseSpread()[j] * run.prepared().predictorUnit(j));
    List<Solution> regressions = new ArrayList<>();
    for (Chosen chosen : fits) {
      regressions.add(
          chosen.fit.with(Matrices.scaleRows(chosen.fit.left(), toWorking), chosen.fit.right()));
      run.log().tuned("lambda_" + regressions.size(), chosen.lambda);
      if (!chosen.scores.isEmpty()) {
        run.choose("lambda of factor " + regressions.size(), "BIC", chosen.grid, chosen.scores);
      }
    }
    Solution sum = factors.combine(run, regressions);
    return run.finish(
        sum,
        data.intercept(sum),
        data.residuals(sum),
        fits.stream().mapToDouble(Chosen::objective).sum());
  }

  private Chosen regress(DMatrixRMaj factor) {
    int n = factor.numRows;
    DMatrixRMaj rho = Matrices.scaled(Dense.inner(design.x(), factor), 1.0 / n);
    double[] weights = Penalties.equalWeights(rho.numRows);
    double[] grid =
        Penalties.grid(
            Penalties.largest(rho, weights), LEAST_SHARE, run.lambda().isPresent() ? 0 : LONGEST);
    List<Double> scores = new ArrayList<>();
    List<DMatrixRMaj> path = new ArrayList<>();
    WarmPath<Double, DMatrixRMaj> lassos =
        new WarmPath<>(
            rho.createLike(),
            (lambda, last) -> problem(rho, lambda).solve(last, run.rough()).left());
    for (double lambda : grid) {
      DMatrixRMaj u = lassos.at(lambda);
      int support = Rows.nonZero(u).length;
      if (support > n / 2) {
        break;
      }
      // The corrected loss can be negative, so the score is that of the stand-in's residuals.
      double residual =
          SpecializedOps_DDRM.diffNormF(factor, Dense.times(design.x(), estimate(u, rho)));
      scores.add(Criterion.BIC.score(residual * residual, support, n, rho.numRows));
      path.add(u);
      if (path.size() >= USUAL && scores.get(path.size() - 1) > Collections.min(scores)) {
        break;
      }
    }
    int best = scores.isEmpty() ? -1 : scores.indexOf(Collections.min(scores));
    double lambda = run.lambda().orElseGet(() -> grid[best]);
    GroupLasso problem = problem(rho, lambda);
    Solution lasso = problem.solve(best < 0 ? rho.createLike() : path.get(best), run.accuracy());
    int[] support = lasso.support();
    double objective =
        Matrices.dot(lasso.left(), gram.times(support, Matrices.rows(lasso.left(), support))) / 2
            - Matrices.dot(rho, lasso.left())
            + problem.groups().penalty(problem.thresholds(), lasso.left());
    return new Chosen(
        lasso.with(estimate(lasso.left(), rho), lasso.right()), lambda, objective, grid, scores);
  }

  private GroupLasso problem(DMatrixRMaj rho, double lambda) {
    return new GroupLasso(
        gram,
        rho,
        Penalties.thresholds(lambda, Penalties.equalWeights(rho.numRows)),
        GroupPenalty.of(1, rule, lambda));
  }

  /** Returns the lasso itself, or its refit G_TT^-1 rho_T on its support T. */
  private DMatrixRMaj estimate(DMatrixRMaj lasso, DMatrixRMaj rho) {
    int[] support = Rows.nonZero(lasso);
    if (!refits || support.length == 0) {
      return lasso;
    }
    DMatrixRMaj root = Dense.cholesky(new DMatrixRMaj(gram.block(support)));
    return Rows.scatter(
        Dense.solveCholesky(root, Matrices.rows(rho, support)), support, rho.numRows);
  }
}
