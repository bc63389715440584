package org.rankwise.examples.augmented;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.CombinationSampler;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Fits;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.Cohorts;
import org.rankwise.recipe.Recipe;
import org.rankwise.study.Study;

/** Wang and Lock's simulations of aRRR, mRRR and maRRR. */
public final class AugmentedStudies {
  private static final String HIDDEN_STRUCTURE =
      """
      Table 7 of Wang and Lock, with orthonormalised predictors: Y = X B + L + unit noise, with 100
      rows, 10 predictors and 100 responses. L has rank 5. A setting's name gives the rank of B and
      the sds of X B and of L. The model has no intercept, and is given the noise variance.
      Metrics: B and L are each term's squared error over its square.
      """;

  private static final String TWO_COHORTS =
      """
      Table 1B of Wang and Lock: two cohorts of 100 rows, 10 predictors and 100 responses, whose
      coefficients are a shared matrix plus their own. Each is a product of standard normal factors.
      A setting's name gives their rank and the multiples of the shared and of the own ones. The
      model has no intercept, and is given the noise variance.
      Metrics: shared and own are the coefficients' squared error over their square.
      """;

  private static final String IMPUTATION =
      """
      A small version of Table 2 of Wang and Lock: five cohorts of 100 rows, 10 predictors and 100
      responses. Shared covariate effects have variance 10; each cohort's own, shared and own hidden
      structure, and the noise have variance 1; every rank is 2. The settings hide 5% of the cells or
      of the rows. The model is Cohorts.model, with the noise estimated.
      Metric: error is the squared error on the hidden cells over their square. It cannot fall
      below 1/14 for cells, or 3/14 for rows. The published figures are for 6581 x 1000 in 30 cohorts.
      """;

  /** The rank of B, the sds of X B and L, and the published errors of B and L. */
  private static final double[][] TABLE_7 = {
    {1, 0.5, 5, 0.157, 0.012},
    {1, 1, 1, 0.033, 0.224},
    {5, 1, 1, 0.125, 0.238},
    {5, 0.5, 5, 0.372, 0.013},
  };

  /**
   * The rank, the shared and own multiples, and their published errors; 0.01 stands for "at most".
   */
  private static final double[][] TABLE_1B = {
    {5, 2, 0.2, 0.01, 0.28}, {5, 1, 1, 0.08, 0.08}, {1, 0.2, 2, 0.07, 0.01},
  };

  private static final int COHORTS = 5;
  private static final double HIDDEN_SHARE = 0.05;

  private record Holed(CohortSample sample, DMatrixRMaj seen) {}

  private AugmentedStudies() {}

  /** aRRR: one regression beside one hidden low-rank matrix. */
  public static Study<?> hiddenStructure() {
    Study<CohortSample> study =
        Study.<CohortSample>of(HIDDEN_STRUCTURE)
            .method(
                "arrr",
                (sample, seed) -> {
                  Fit fit =
                      Recipe.augmentedRrr()
                          .fit(regression(sample).plus(Terms.lowRank("L", Priors.factors())));
                  return Map.of("B", sample.error(fit, "B"), "L", sample.error(fit, "L"));
                });
    for (double[] line : TABLE_7) {
      study =
          study
              .setting(
                  name(line),
                  random -> {
                    CohortSample sample = CohortSample.noise(1, random);
                    sample.addEffect("B", (int) line[0], line[1], 0, 1, random);
                    sample.addHidden("L", 5, line[2], 0, 1, random);
                    return sample;
                  })
              .published(name(line), "arrr", "B", line[3])
              .published(name(line), "arrr", "L", line[4]);
    }
    return study;
  }

  /** mRRR: shared and cohort-specific coefficients. */
  public static Study<?> twoCohorts() {
    Study<CohortSample> study =
        Study.<CohortSample>of(TWO_COHORTS)
            .method(
                "mrrr",
                (sample, seed) -> {
                  Model model = regression(sample);
                  Term shared = model.terms().get(0);
                  Fit fit =
                      Recipe.augmentedRrr()
                          .fit(
                              model
                                  .plus(shared.named("B1").on(List.of("1"), List.of()))
                                  .plus(shared.named("B2").on(List.of("2"), List.of())));
                  return Map.of(
                      "shared",
                      sample.error(fit, "B"),
                      "own",
                      (sample.error(fit, "B1") + sample.error(fit, "B2")) / 2);
                });
    for (double[] line : TABLE_1B) {
      study =
          study
              .setting(
                  name(line),
                  random -> {
                    CohortSample sample = CohortSample.noise(2, random);
                    sample.addEffect("B", coefficients(line[0], line[1], random), 0, 2);
                    sample.addEffect("B1", coefficients(line[0], line[2], random), 0, 1);
                    sample.addEffect("B2", coefficients(line[0], line[2], random), 1, 1);
                    return sample;
                  })
              .published(name(line), "mrrr", "shared", line[3])
              .published(name(line), "mrrr", "own", line[4]);
    }
    return study;
  }

  /** maRRR: imputation of cells and of whole rows. */
  public static Study<?> imputation() {
    return Study.<Holed>of(IMPUTATION)
        .setting(
            "cells",
            random -> {
              CohortSample sample = allModules(random);
              return new Holed(sample, Simulate.holes(sample.y(), HIDDEN_SHARE, random));
            })
        .setting(
            "rows",
            random -> {
              CohortSample sample = allModules(random);
              DMatrixRMaj seen = sample.y().copy();
              for (int row :
                  new CombinationSampler(random, seen.numRows, (int) (HIDDEN_SHARE * seen.numRows))
                      .sample()) {
                Arrays.fill(seen.data, row * seen.numCols, (row + 1) * seen.numCols, Double.NaN);
              }
              return new Holed(sample, seen);
            })
        .method(
            "marrr",
            (data, seed) -> {
              Fit fit =
                  Recipe.augmentedRrr()
                      .fit(Cohorts.model(Table.of(data.sample.x()), data.sample.table(data.seen)));
              return Map.of(
                  "error",
                  Scores.relativeHeldOutError(fit.fitted().mean(), data.sample.y(), data.seen));
            })
        .published("cells", "marrr", "error", 0.082)
        .published("rows", "marrr", "error", 0.228);
  }

  private static CohortSample allModules(UniformRandomProvider random) {
    CohortSample sample = CohortSample.noise(COHORTS, random);
    sample.addEffect("B", 2, Math.sqrt(10), 0, COHORTS, random);
    sample.addHidden("L", 2, 1, 0, COHORTS, random);
    for (int cohort = 0; cohort < COHORTS; cohort++) {
      sample.addEffect("B" + (cohort + 1), 2, 1, cohort, 1, random);
      sample.addHidden("L" + (cohort + 1), 2, 1, cohort, 1, random);
    }
    return sample;
  }

  private static DMatrixRMaj coefficients(double rank, double scale, UniformRandomProvider random) {
    return Simulate.factorProduct(
        CohortSample.PREDICTORS, CohortSample.RESPONSES, (int) rank, scale, random);
  }

  private static Model regression(CohortSample sample) {
    return Fits.regression(Table.of(sample.x()), sample.table(sample.y()))
        .likelihood(Likelihoods.gaussian(Noise.known(1)));
  }

  private static String name(double[] line) {
    return ("rank" + (int) line[0] + "-" + line[1] + "-" + line[2]).replace(".0", "");
  }
}
