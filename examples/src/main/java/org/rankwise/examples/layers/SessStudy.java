package org.rankwise.examples.layers;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.examples.simulation.Autoregressive;
import org.rankwise.examples.simulation.PaperTable;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.recipe.LayeredRegression;
import org.rankwise.study.Study;

/** Examples 1 and 2 of Zheng, Li, Wu and Wang. */
public final class SessStudy {
  private static final String DESCRIPTION =
      """
      Predictors and noise have correlation 0.5^|i-j|.
      Settings 1-n-q-r-p scatter 90 coefficients and keep rank r, with singular values from 100 down.
      Settings 2-s have 400 rows, 500 predictors, 200 responses, t noise and three layers, of which
      the first has s predictors.
      Methods:
        sess       the default level, sqrt(log(p) / (2 n))
        sess-low   the level sqrt(log(p) / n) / 2, for denser factors
      Metrics:
        pe         expected prediction error, in percent of the responses' norm
        ee         error of the coefficients, in percent of their norm
      """;

  private SessStudy() {}

  /** Makes the study. */
  public static Study<?> study() {
    Study<Sample> study =
        Study.<Sample>of(DESCRIPTION)
            .method("sess", (data, seed) -> data.relativeErrors(LayeredRegression.sess()))
            .method(
                "sess-low",
                (data, seed) ->
                    data.relativeErrors(
                        LayeredRegression.sess()
                            .lambda(Math.sqrt(Math.log(data.x().numCols) / data.x().numRows) / 2)));
    study =
        add(
            study,
            "1-100-200-3-800",
            random -> Sample.scattered(100, 800, 200, 3, random),
            2.66,
            0.78);
    study =
        add(
            study,
            "1-100-200-3-2000",
            random -> Sample.scattered(100, 2000, 200, 3, random),
            2.66,
            0.79);
    study =
        add(
            study,
            "1-200-300-10-800",
            random -> Sample.scattered(200, 800, 300, 10, random),
            1.87,
            0.87);
    study = add(study, "2-8", random -> second(8, random), 19.31, 2.17);
    study = add(study, "2-32", random -> second(32, random), 19.40, 2.97);
    return study
        .setting("2-128", random -> second(128, random))
        .published("2-128", "sess", "ee", 7.03)
        .published("2-128", "sess-low", "ee", 7.03);
  }

  private static Study<Sample> add(
      Study<Sample> study,
      String name,
      Study.Design<Sample> design,
      double prediction,
      double estimation) {
    return PaperTable.of(study.methods(), "pe", "ee")
        .add(study, name, design, prediction, prediction, estimation, estimation);
  }

  private static Sample second(int support, UniformRandomProvider random) {
    int[] firstPredictor = {0, 5, 11};
    double[][] u = new double[3][];
    double[][] v = new double[3][];
    for (int k = 0; k < 3; k++) {
      u[k] =
          Truth.placed(
              500, firstPredictor[k], Truth.signed(k == 0 ? support : support * 9 / 8, 1, random));
      v[k] = Truth.placed(200, 5 * k, Truth.signed(5, 0.3, random));
    }
    Truth truth = Truth.ofRows(u, new double[] {60, 30, 10}, v);
    DMatrixRMaj x = truth.whiteFactorDesign(400, random);
    DMatrixRMaj noise =
        Autoregressive.HALF.colour(Simulate.entries(400, 200, TSampler.of(random, 5)));
    return Sample.of(x, truth.scaleNoise(x, noise, 0.75), truth, truth::whiteFactorEnergy);
  }
}
