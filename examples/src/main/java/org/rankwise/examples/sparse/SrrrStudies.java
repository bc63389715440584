package org.rankwise.examples.sparse;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Fits;
import org.rankwise.examples.simulation.RealData;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.fit.Fit;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.SparseRegression;
import org.rankwise.study.Study;

/** Chen and Huang (2012): Table 1, and prediction on the yeast cell-cycle data. */
public final class SrrrStudies {
  private static final int ROWS = 100;
  private static final int RANK = 3;

  private static final String DESIGN =
      """
      Chen and Huang's simulation: 100 rows, rank 3, and as much noise as signal. The responses are
      standardised. Predictors, relevant ones and responses: 30, 10, 10 in 1a and in 1c, whose
      predictors have correlation 0.5; 100, 30, 10 in 2a; 300, 30, 30 in 2b.
      Methods, all tuned in five folds: srrr, adaptive-srrr, and group-lasso, with no limit on the rank.
      Metrics: mse is that of X C on new rows; rows and columns count those of C in use; sensitivity
      and specificity are the shares of the relevant predictors kept and of the others dropped.
      """;

  private static final String SAMPLED =
      """
      sparse-factors and default are the default regression with the row-sparse and the plain factor
      prior: one Gibbs chain of 150 + 400 sweeps, with the ranks learned.
      """;

  private SrrrStudies() {}

  /** One half of a data set to fit, and the other to predict. */
  private record Halves(Table x, Table y, Table newX, DMatrixRMaj newY) {
    /** Returns the mean squared error on the second half. */
    double error(Fit fit) {
      return Scores.squaredError(fit.predict(newX).mean(), newY);
    }
  }

  /** Returns the simulation study. */
  public static Study<?> simulation() {
    return Study.<SparseSample>of(DESIGN + SAMPLED)
        .setting("1a", design(30, 10, 10, 0))
        .setting("1c", design(30, 10, 10, 0.5))
        .setting("2a", design(100, 30, 10, 0))
        .setting("2b", design(300, 30, 30, 0))
        .method("srrr", (data, seed) -> score(SparseRegression.srrr(), data, seed))
        .method("adaptive-srrr", (data, seed) -> score(SparseRegression.adaptiveSrrr(), data, seed))
        .method(
            "group-lasso",
            (data, seed) -> score(SparseRegression.srrr().rank(data.y().numCols), data, seed))
        .method("sparse-factors", (data, seed) -> error(Priors.sparseFactors(), data, seed))
        .method("default", (data, seed) -> error(Priors.factors(), data, seed))
        .published("1a", "srrr", "mse", 0.044)
        .published("1a", "srrr", "rank", 3)
        .published("1a", "srrr", "sensitivity", 1)
        .published("1a", "srrr", "specificity", 0.42)
        .published("1a", "adaptive-srrr", "mse", 0.038)
        .published("1a", "group-lasso", "mse", 0.087)
        .published("1c", "srrr", "mse", 0.045)
        .published("2a", "srrr", "mse", 0.132)
        .published("2b", "srrr", "mse", 0.091);
  }

  /** Returns the yeast study, reading yeast/x.csv and yeast/y.csv from under a folder. */
  public static Study<?> yeast(Path data) {
    DMatrixRMaj x = RealData.matrix(data, "yeast", "x");
    DMatrixRMaj y = RealData.matrix(data, "yeast", "y");
    if (x.numRows != y.numRows) {
      throw new BadInputException("The yeast files under " + data + " need the same rows.");
    }
    return Study.<Halves>of(
            """
            Chen and Huang's yeast study: a random half of the genes is fitted at rank 4, centred but
            not scaled, and mse is the error on the other half.
            """
                + SAMPLED)
        .setting("halves", random -> halves(x, y, random))
        .method("srrr", (halves, seed) -> predict(SparseRegression.srrr().seed(seed), halves))
        .method("rrr", (halves, seed) -> predict(SparseRegression.rrr(), halves))
        .method("sparse-factors", (halves, seed) -> error(Priors.sparseFactors(), halves, seed))
        .method("default", (halves, seed) -> error(Priors.factors(), halves, seed))
        .published("halves", "srrr", "mse", 0.189);
  }

  private static Study.Design<SparseSample> design(
      int predictors, int relevant, int responses, double correlation) {
    DMatrixRMaj covariance = new DMatrixRMaj(predictors, predictors);
    Arrays.setAll(covariance.data, at -> at / predictors == at % predictors ? 1 : correlation);
    return random -> {
      DMatrixRMaj x = Simulate.equicorrelated(ROWS, predictors, correlation, random);
      DMatrixRMaj truth = new DMatrixRMaj(predictors, responses);
      CommonOps_DDRM.insert(
          Simulate.factorProduct(relevant, responses, RANK, 1, random), truth, 0, 0);
      double noiseSd = Math.sqrt(SparseSample.meanSignal(truth, covariance));
      DMatrixRMaj y = Simulate.normals(ROWS, responses, 0, noiseSd, random);
      CommonOps_DDRM.multAdd(x, truth, y);
      double[] sds =
          IntStream.range(0, responses)
              .mapToDouble(j -> Scores.sd(CommonOps_DDRM.extractColumn(y, j, null)))
              .toArray();
      CommonOps_DDRM.divideCols(y, sds);
      CommonOps_DDRM.divideCols(truth, sds);
      return new SparseSample(x, y, truth, covariance);
    };
  }

  private static Map<String, Double> score(Recipe recipe, SparseSample data, long seed) {
    return data.score(recipe.seed(seed).threads(1).fit(data.model().plus(Terms.intercept())));
  }

  private static Map<String, Double> predict(Recipe recipe, Halves halves) {
    Model model = Models.regression(halves.x, halves.y).scaling(Scaling.CENTER);
    return Map.of("mse", halves.error(recipe.rank(4).threads(1).fit(model)));
  }

  private static Map<String, Double> error(Prior prior, SparseSample data, long seed) {
    return Map.of("mse", data.error(sample(Table.of(data.x()), Table.of(data.y()), prior, seed)));
  }

  private static Map<String, Double> error(Prior prior, Halves halves, long seed) {
    return Map.of("mse", halves.error(sample(halves.x, halves.y, prior, seed)));
  }

  private static Fit sample(Table x, Table y, Prior prior, long seed) {
    Model model =
        Models.regression(x, y)
            .mapTerms(
                term -> term.name().equals(Models.COEFFICIENTS) ? term.withPrior(prior) : term);
    return Fits.oneChain(Mcmc.gibbs().warmup(150).draws(400), model, seed);
  }

  private static Halves halves(DMatrixRMaj x, DMatrixRMaj y, UniformRandomProvider random) {
    int[] order = ArraySampler.shuffle(random, IntStream.range(0, x.numRows).toArray());
    int[] first = Arrays.copyOf(order, order.length / 2);
    int[] second = Arrays.copyOfRange(order, first.length, order.length);
    return new Halves(
        Table.of(rows(x, first)),
        Table.of(rows(y, first)),
        Table.of(rows(x, second)),
        rows(y, second));
  }

  private static DMatrixRMaj rows(DMatrixRMaj matrix, int[] rows) {
    return CommonOps_DDRM.extract(
        matrix,
        rows,
        rows.length,
        IntStream.range(0, matrix.numCols).toArray(),
        matrix.numCols,
        null);
  }
}
