package org.rankwise.examples.layers;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.PaperTable;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.Corruption;
import org.rankwise.recipe.LayeredRegression;
import org.rankwise.recipe.LayeredRegression.CossVariant;
import org.rankwise.study.Study;

/** Table 1 of Wu, Zheng, Li and Zhang. */
public final class CossStudy {
  private static final double ERROR_SD = 0.2;

  private static final String DESCRIPTION =
      """
      200 rows, 300 responses and rank 10; a setting's name ends in the number of predictors.
      Their errors are N(0, 0.2^2) added, log-normal factors with sd 0.2, or 10% of them missing.
      Methods:
        coss          the default: repair in max norm, and a refit on each support
        clipped       repair by raising eigenvalues
        lasso         the same without the refit
        scad          the same with SCAD
      uncorrected   that lasso, taking the recorded or mean-filled predictors as clean
      Metrics:
        pe            expected prediction error on clean rows, in percent of the responses' norm
        ee            error of the coefficients, in percent of their norm
      """;

  private static final PaperTable PUBLISHED = PaperTable.of(List.of("coss"), "pe", "ee");

  private record Corrupted(Sample sample, Corruption corruption) {
    Map<String, Double> score(CossVariant... variants) {
      return sample.relativeErrors(LayeredRegression.coss(corruption, variants));
    }

    Corrupted takenAsClean() {
      Term filled = Terms.meanFilledRegression("x", Table.of(sample.x()), Priors.factors());
      return new Corrupted(
          sample.recordedAs(filled.predictors().orElseThrow().toMatrix()), Corruption.none());
    }
  }

  private CossStudy() {}

  /** Makes the study. */
  public static Study<?> study() {
    Study<Corrupted> study =
        Study.<Corrupted>of(DESCRIPTION)
            .method("coss", (data, seed) -> data.score())
            .method(
                "scad",
                (data, seed) ->
                    data.score(CossVariant.CLIPPING, CossVariant.NO_REFIT, CossVariant.SCAD))
            .method("clipped", (data, seed) -> data.score(CossVariant.CLIPPING))
            .method("lasso", (data, seed) -> data.score(CossVariant.CLIPPING, CossVariant.NO_REFIT))
            .method(
                "uncorrected",
                (data, seed) ->
                    data.takenAsClean().score(CossVariant.CLIPPING, CossVariant.NO_REFIT));
    study = PUBLISHED.add(study, "additive-200", random -> additive(200, random), 10.67, 11.14);
    study = PUBLISHED.add(study, "additive-400", random -> additive(400, random), 10.44, 11.68);
    study = PUBLISHED.add(study, "additive-800", random -> additive(800, random), 11.45, 12.77);
    study = PUBLISHED.add(study, "multiplicative-200", CossStudy::multiplicative, 10.64, 10.54);
    return PUBLISHED.add(study, "missing-200", CossStudy::missing, 9.90, 9.43);
  }

  private static Corrupted additive(int predictors, UniformRandomProvider random) {
    Sample clean = clean(predictors, random);
    DMatrixRMaj recorded =
        CommonOps_DDRM.add(clean.x(), ERROR_SD, Simulate.normals(200, predictors, random), null);
    return new Corrupted(clean.recordedAs(recorded), Corruption.additive(ERROR_SD * ERROR_SD));
  }

  private static Corrupted multiplicative(UniformRandomProvider random) {
    Sample clean = clean(200, random);
    DMatrixRMaj recorded = Simulate.normals(200, 200, random);
    Arrays.setAll(recorded.data, at -> clean.x().data[at] * Math.exp(ERROR_SD * recorded.data[at]));
    return new Corrupted(clean.recordedAs(recorded), Corruption.logNormal(ERROR_SD));
  }

  private static Corrupted missing(UniformRandomProvider random) {
    Sample clean = clean(200, random);
    return new Corrupted(
        clean.recordedAs(Simulate.holes(clean.x(), 0.1, random)), Corruption.none());
  }

  private static Sample clean(int predictors, UniformRandomProvider random) {
    return Sample.scattered(200, predictors, 300, 10, random);
  }
}
