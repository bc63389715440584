package org.rankwise.examples.robustrank;

import java.util.Map;
import java.util.Objects;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Listing;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Models;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.RobustAndRank;
import org.rankwise.recipe.RobustAndRank.Presolve;
import org.rankwise.study.Study;

/** Zhou and Zhao's rejection ratio, on their design at a smaller size. */
public final class ScreeningStudy {
  private static final String DESCRIPTION =
      """
      20 rows, with predictors and responses in 10 clusters; a setting's name gives their numbers.
      The published design has 200 rows and 100 clusters, and ratios above 0.9.
      The path has 100 values of lambda, down to 0.001 times the largest.
      Metrics:
        rejection    the share of the removable unknowns that were removed, at the worst lambda
        difference   the relative distance from the plain solution at the last lambda, in millionths
      """;

  /** Predictors and responses in as many clusters, each of which acts on one of the other kind. */
  public record Clustered(DMatrixRMaj x, DMatrixRMaj y) {
    /** Draws cluster means of sd 30, coefficients with an sd of 2 about them, and noise of sd 4. */
    public static Clustered simulate(
        int rows, int predictors, int responses, int clusters, UniformRandomProvider random) {
      DMatrixRMaj x = Simulate.normals(rows, predictors, random);
      DMatrixRMaj y = Simulate.normals(rows, responses, 0, 4, random);
      int group = predictors / clusters;
      DMatrixRMaj means = Simulate.normals(clusters, group, random);
      for (int j = 0; j < responses; j++) {
        int cluster = j * clusters / responses;
        double[] own = Simulate.normals(1, group, random).data;
        for (int k = 0; k < group; k++) {
          double coefficient = 30 * means.get(cluster, k) + 2 * own[k];
          for (int i = 0; i < rows; i++) {
            y.add(i, j, x.get(i, cluster * group + k) * coefficient);
          }
        }
      }
      return new Clustered(x, y);
    }
  }

  private ScreeningStudy() {}

  /** Returns the study. */
  public static Study<?> study() {
    return Study.<Clustered>of(DESCRIPTION)
        .setting("300-150", random -> Clustered.simulate(20, 300, 150, 10, random))
        .setting("300-300", random -> Clustered.simulate(20, 300, 300, 10, random))
        .method("screening", (data, seed) -> score(Presolve.SCREENING, data))
        .method("reduction", (data, seed) -> score(Presolve.REDUCTION, data));
  }

  private static Map<String, Double> score(Presolve presolve, Clustered data) {
    double largest =
        Objects.requireNonNull(fit(Presolve.REDUCTION, 0, data).tuning().get("lambda_max"));
    double all = (double) data.x.numCols * data.y.numCols;
    Estimate fit = fit(presolve, 1e-3 * largest, data);
    double rejection =
        Objects.requireNonNull(fit.tables().get("path")).lines().stream()
            .map(Listing.Line::numbers)
            .mapToDouble(line -> (all - line.get(4)) / (all - line.get(1) * line.get(1)))
            .min()
            .orElseThrow();
    DMatrixRMaj plain = fit(Presolve.NONE, 1e-3 * largest, data).term(Models.COEFFICIENTS).mean();
    double difference =
        Math.sqrt(Scores.relativeError(fit.term(Models.COEFFICIENTS).mean(), plain));
    return Map.of("rejection", rejection, "difference", 1e6 * difference);
  }

  private static Estimate fit(Presolve presolve, double lambda, Clustered data) {
    Recipe recipe =
        RobustAndRank.nuclear(presolve)
            .lambda(lambda)
            .solver(PosteriorMode.solver().tolerance(1e-8));
    return Plain.fit(recipe, Table.of(data.x), data.y, 1);
  }
}
