package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.Criterion;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.LayeredRegression.Extraction;
import org.rankwise.recipe.LayeredRegression.LayerCriterion;
import org.rankwise.recipe.layered.Layer;
import org.rankwise.recipe.layered.LayerPath;
import org.rankwise.recipe.layered.LayerSource;
import org.rankwise.recipe.layered.SparseLayer;
import org.rankwise.recipe.layered.SparseSvd;
import org.rankwise.recipe.support.RecipeFit;
import org.rankwise.recipe.support.RecipeOptions;

class SparseSvdTest {
  private final DMatrixRMaj x = Fixtures.read("rrpack/x.csv");
  private final DMatrixRMaj y = Fixtures.read("rrpack/rssvd-y.csv");
  private final Regression data = Regression.of(x, y, false);
  private final List<Layer> pilot = Layer.singular(data.reducedRank().at(2));

  private static Recipe recipe(Extraction extraction) {
    return LayeredRegression.sparseSvd(extraction, LayerCriterion.BIC).solver(Planted.TIGHT);
  }

  private SparseLayer problem(DMatrixRMaj responses, Layer weights) {
    return new SparseLayer(DesignMatrix.of(x), data.gram(), responses, weights);
  }

  @Test
  void matchesRrpackAtItsLambdas() {
    DMatrixRMaj summary = Fixtures.read("rrpack/rssvd-summary.csv");
    DMatrixRMaj sum = new DMatrixRMaj(15, 8);
    for (int k = 0; k < 2; k++) {
      Layer other = pilot.get(1 - k);
      DMatrixRMaj rest = y.copy();
      Dense.addOuter(-other.size(), Dense.times(x, other.left()), other.right(), rest);
      SparseLayer problem = problem(rest, pilot.get(k));
      // rrpack has no weight on d.
      double unit = Math.pow(pilot.get(k).size(), 2);
      assertThat(problem.largestLambda() / unit).isCloseTo(summary.get(k, 1), within(1e-9));
      LayerPath path = LayerPath.fixed(problem, summary.get(k, 0) * unit, Planted.EXACT);
      assertThat(problem.residualSquares(path.fit()) / 2 + path.penalty())
          .isCloseTo(summary.get(k, 5), within(1e-6));
      CommonOps_DDRM.addEquals(sum, path.fit().matrix());
      Estimate whole =
          recipe(Extraction.EXCLUSIVE).rank(2).lambda(path.lambda()).fit(Planted.model(x, y));
      assertThat(
              Fixtures.gap(
                  Matrices.columns(Planted.loadings(whole, "predictor", 15), k, 1),
                  path.layer().left()))
          .isLessThan(1e-6);
    }
    assertThat(Fixtures.gap(sum, Fixtures.read("rrpack/rssvd-coef.csv"))).isLessThan(1e-6);
  }

  @Test
  void tunesItselfToRrpacksSupports() {
    Estimate fit = recipe(Extraction.EXCLUSIVE).fit(Planted.model(x, y));
    assertThat(support(Planted.loadings(fit, "predictor", 15)))
        .isEqualTo(support(Fixtures.read("rrpack/rssvd-u.csv")));
    assertThat(support(Planted.loadings(fit, "response", 8)))
        .isEqualTo(support(Fixtures.read("rrpack/rssvd-v.csv")));
  }

  @Test
  void theFirstEntryIsASoftThreshold() {
    Layer weights = pilot.get(0);
    SparseLayer problem = problem(y, weights);
    double largest = problem.largestLambda();
    assertThat(problem.solve(largest, problem.empty(), Planted.EXACT).support()).isEmpty();
    DMatrixRMaj c = problem.solve(0.999 * largest, problem.empty(), Planted.EXACT).matrix();
    assertThat(support(c)).hasSize(1);
    int at = support(c).get(0);
    assertThat(c.get(at))
        .isCloseTo(0.001 * data.cross().get(at) / Matrices.columnSquares(x)[at / 8], within(1e-12));
  }

  @Test
  void descendsToTheOptimumOfTheMaskedLossWhateverThePilotsSigns() {
    DMatrixRMaj holed = Fixtures.observe(y, 0, 0.2, Rng.stream(1));
    Layer weights = pilot.get(0);
    SparseLayer problem = problem(holed, weights);
    double lambda = 1e-3 * problem.largestLambda();
    Solution fit = problem.empty();
    double last = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 60; round++) {
      fit = problem.solve(lambda, fit, new Accuracy(1e-13, 1, Progress.none()));
      double objective = problem.residualSquares(fit) / 2 + problem.penalty(lambda, fit);
      assertThat(objective).isLessThanOrEqualTo(last + 1e-9);
      last = objective;
    }
    fit = problem.solve(lambda, fit, Planted.EXACT);
    DMatrixRMaj residuals = data.withResponses(holed).residuals(fit);
    DMatrixRMaj a = Matrices.scaled(weights.left(), weights.size());
    DMatrixRMaj b = weights.right();
    double leftNorm = weightedNorm(fit.left(), a);
    double rightNorm = weightedNorm(fit.right(), b);
    Planted.assertLassoOptimum(
        Dense.inner(x, Dense.times(residuals, fit.right())),
        fit.left(),
        j -> lambda * rightNorm / Math.pow(a.get(j), 2));
    Planted.assertLassoOptimum(
        Dense.inner(residuals, Dense.times(x, fit.left())),
        fit.right(),
        i -> lambda * leftNorm / Math.pow(b.get(i), 2));
    Layer flipped =
        new Layer(weights.size(), Matrices.scaled(weights.left(), -1), Matrices.scaled(b, -1));
    assertThat(
            Fixtures.gap(
                LayerPath.fixed(problem(holed, flipped), lambda, Planted.EXACT).fit().matrix(),
                fit.matrix()))
        .isLessThan(1e-8);
  }

  @ParameterizedTest
  @EnumSource(Extraction.class)
  void withoutAPenaltyItIsReducedRankRegression(Extraction extraction) {
    Model model = Planted.model(x, Fixtures.read("rrpack/y.csv"));
    assertThat(
            Fixtures.gap(
                Planted.coefficients(recipe(extraction).rank(3).lambda(0), model),
                Fixtures.read("rrpack/rrr-coef.csv")))
        .isLessThan(1e-6);
  }

  @Test
  void exclusiveExtractionIgnoresTheOrderOfItsLayers() {
    SparseSvd method = new SparseSvd(true, true, Optional.of(Criterion.BIC));
    LayerSource source =
        new LayerSource(
            DesignMatrix.of(x),
            data.gram(),
            y,
            rest -> data.withResponses(rest).reducedRank().at(1));
    Function<List<Layer>, DMatrixRMaj> fit =
        layers ->
            method
                .extract(source, layers, RecipeOptions.defaults("test"), new RecipeFit.Log("test"))
                .sum()
                .matrix();
    assertThat(Fixtures.gap(fit.apply(pilot), fit.apply(List.of(pilot.get(1), pilot.get(0)))))
        .isLessThan(1e-12);
  }

  @Test
  void biclusteringIsRegressionOnTheIdentityAndFindsItsRank() {
    DMatrixRMaj signal = Matrices.scaled(Planted.of(10, 30, 24, 0, 0).coefficients(), 5);
    Table table = Table.of(Fixtures.observe(signal, 0.3, 0, Rng.stream(2)));
    Estimate fit =
        recipe(Extraction.ITERATED).fit(Model.of(table).plus(Terms.lowRank("B", Priors.factors())));
    assertThat(fit.rank("B")).isEqualTo(2);
    assertThat(support(fit.term("B").mean())).containsAll(support(signal)).hasSizeLessThan(40);
    DMatrixRMaj regressed =
        Planted.coefficients(
            recipe(Extraction.ITERATED).rank(2),
            Planted.model(Matrices.identity(30), table.toMatrix()));
    assertThat(Fixtures.gap(fit.term("B").mean(), regressed)).isLessThan(1e-6);
  }

  private static double weightedNorm(DMatrixRMaj vector, DMatrixRMaj pilot) {
    return IntStream.range(0, vector.numRows)
        .mapToDouble(j -> Math.abs(vector.get(j)) / Math.pow(pilot.get(j), 2))
        .sum();
  }

  private static List<Integer> support(DMatrixRMaj matrix) {
    return IntStream.range(0, matrix.getNumElements())
        .filter(at -> matrix.get(at) != 0)
        .boxed()
        .toList();
  }

  @Test
  void crossValidationKeepsTheTrueLoadingsAndIgnoresTheThreads() {
    Recipe recipe = LayeredRegression.sparseSvd(Extraction.EXCLUSIVE, LayerCriterion.CV).folds(3);
    Estimate fit = recipe.threads(1).fit(Planted.model(x, y));

    assertThat(support(Planted.loadings(fit, "predictor", 15)))
        .containsAll(support(Fixtures.read("rrpack/rssvd-u.csv")))
        .hasSizeLessThan(2 * 15 * 3 / 4);
    assertThat(recipe.threads(3).fit(Planted.model(x, y)).tuning()).isEqualTo(fit.tuning());
    // Held-out cells are predicted a little worse than the fitted ones, and never better.
    double fitted = Math.pow(NormOps_DDRM.normF(Fixtures.residual(fit)), 2) / y.getNumElements();
    assertThat(fit.tuningPaths())
        .hasSize(2)
        .allSatisfy(
            path -> assertThat(Collections.min(path.scores()) / fitted).isBetween(0.97, 1.2));
  }
}
