package org.rankwise.examples.robustrank;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Autoregressive;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Models;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.SparseRegression;
import org.rankwise.study.Study;

/** Lian and Ma's simulations of varying coefficients. */
public final class VaryingStudy {
  private static final String DESCRIPTION =
      """
      100 rows, rank 2 and noise of sd 0.5. The effects of four predictors vary along a uniform
      index. A setting's name gives the numbers of predictors and of responses.
      Metrics:
        rank-2       100 if the chosen rank is 2
        kept         the number of predictors selected
        true         how many of the four are among them
      """;
  private static final int ROWS = 100;
  private static final int RELEVANT = 4;

  /** The first column of x is the index. */
  private record Indexed(Table x, DMatrixRMaj y) {}

  private VaryingStudy() {}

  /** Returns the study. */
  public static Study<?> study() {
    Study<Indexed> study =
        Study.<Indexed>of(DESCRIPTION)
            .method("scad", (data, seed) -> score(Sparsity.SCAD, data, seed))
            .method("lasso", (data, seed) -> score(Sparsity.SOFT, data, seed));
    double[][] published = {
      {50, 5, 93, 4.41}, {200, 5, 86, 4.35}, {50, 20, 82, 5.46}, {200, 20, 73, 6.23}
    };
    for (double[] line : published) {
      int predictors = (int) line[0];
      int responses = (int) line[1];
      String name = predictors + "-" + responses;
      study =
          study
              .setting(name, random -> simulate(predictors, responses, random))
              .published(name, "scad", "rank-2", line[2])
              .published(name, "scad", "kept", line[3])
              .published(name, "scad", "true", RELEVANT);
    }
    return study
        .published("50-5", "lasso", "rank-2", 92)
        .published("50-5", "lasso", "kept", 4.56)
        .published("50-5", "lasso", "true", RELEVANT);
  }

  private static Indexed simulate(int predictors, int responses, UniformRandomProvider random) {
    DMatrixRMaj x = new Autoregressive(0.3).normals(ROWS, predictors + 1, random);
    DMatrixRMaj latent = new DMatrixRMaj(ROWS, 2);
    for (int i = 0; i < ROWS; i++) {
      double t = random.nextDouble();
      x.set(i, 0, t);
      double wave = Math.sin(2 * Math.PI * t);
      double[] curves = {
        4 * wave / (2 - wave),
        4 * Math.exp(5 * t - 1),
        2 * t * wave,
        10 * Math.pow(t - 0.5, 2) * Math.exp(-t * t)
      };
      for (int k = 0; k < RELEVANT; k++) {
        latent.add(i, 0, curves[k] * x.get(i, k + 1));
        latent.add(i, 1, curves[(k + 2) % RELEVANT] * x.get(i, k + 1));
      }
    }
    DMatrixRMaj y = Simulate.normals(ROWS, responses, 0, 0.5, random);
    CommonOps_DDRM.multAdd(latent, Simulate.normals(2, responses, random), y);
    return new Indexed(Table.of(x), y);
  }

  private static Map<String, Double> score(Sparsity penalty, Indexed data, long seed) {
    List<String> names = data.x.columnNames();
    Estimate fit =
        Plain.fit(
            SparseRegression.varying(names.get(0), 5, penalty, names.size()), data.x, data.y, seed);
    int[] selected = Plain.listed(fit, "selected", names);
    return Map.of(
        "rank-2", Plain.percent(fit.rank(Models.COEFFICIENTS) == 2),
        "kept", (double) selected.length,
        "true", (double) Arrays.stream(selected).filter(k -> k <= RELEVANT).count());
  }
}
