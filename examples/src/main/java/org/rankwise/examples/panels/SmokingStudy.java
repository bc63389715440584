package org.rankwise.examples.panels;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.examples.simulation.RealData;
import org.rankwise.fit.Summary;
import org.rankwise.input.InputFile;
import org.rankwise.panel.PanelEstimator;
import org.rankwise.panel.PanelFit;
import org.rankwise.study.Study;

/** Kim's Tables 3.1 and 3.3: placebo treatments of the states that had no tobacco programme. */
public final class SmokingStudy {
  private static final int TREATED = 11;
  private static final int BLOCK_START = 19;
  private static final int EARLIEST_START = 13;
  private static final int PLACEBOS = 40;
  private static final double NORMAL_QUANTILE = 1.96;

  private static final String DESCRIPTION =
      """
      Cigarette sales in 38 states over 31 years, without California. Eleven random states are taken
      for treated: after year 19 (block), or each after a random year from 13 on (staggered). In
      block-effects, each treated cell also gains N(theta, theta^2), with theta a tenth of the mean.
      default is the Bayesian model with one chain of 600 draws. did-placebo takes its interval from
      the sd of 40 placebo estimates. scad-rank-1 and nuclear-fixed have lambda at 0.99 and 0.119 of
      the least that gives rank 0; the other penalties are cross-validated.
      """
          + KnownPanel.METRICS
          + "ratio-error  abs(estimate / theta - 1), in block-effects\n";

  private SmokingStudy() {}

  /** Returns the study, reading prop99/panel.csv from under a folder. */
  public static Study<?> study(Path data) {
    DMatrixRMaj sales = neverTreated(RealData.file(data, "prop99", "panel"));
    double theta = CommonOps_DDRM.elementSum(sales) / sales.data.length / 10;
    Study.Design<KnownPanel> block =
        random -> KnownPanel.placebo(sales, TREATED, () -> BLOCK_START, random);
    Map<String, Function<KnownPanel, PanelEstimator>> methods = new LinkedHashMap<>();
    methods.put("default", known -> KnownPanel.briefDefault());
    methods.put("did", known -> PanelEstimator.did());
    methods.put("scad-rank-1", known -> PanelEstimator.scad().lambda(0.99 * largestLambda(known)));
    methods.put(
        "nuclear-fixed", known -> PanelEstimator.nuclear().lambda(0.119 * largestLambda(known)));
    methods.put("scad", known -> PanelEstimator.scad());
    methods.put("mcp", known -> PanelEstimator.mcp());
    methods.put("nuclear", known -> PanelEstimator.nuclear());
    methods.put("farias", known -> PanelEstimator.farias());
    methods.put("synthetic-control", known -> PanelEstimator.syntheticControl());
    Study<KnownPanel> study =
        Study.<KnownPanel>of(DESCRIPTION)
            .setting("block", block)
            .setting(
                "staggered",
                random ->
                    KnownPanel.placebo(
                        sales,
                        TREATED,
                        () -> random.nextInt(EARLIEST_START, sales.numCols),
                        random))
            .setting(
                "block-effects",
                random -> block.simulate(random).withEffects(theta, theta, random));
    for (Map.Entry<String, Function<KnownPanel, PanelEstimator>> method : methods.entrySet()) {
      study =
          study.method(
              method.getKey(),
              (known, seed) ->
                  score(known, known.fit(method.getValue().apply(known), seed), theta));
    }
    return study
        .method("did-placebo", SmokingStudy::placeboInterval)
        .published("block", "scad-rank-1", "rmse", 12.00)
        .published("block", "nuclear-fixed", "rmse", 14.25)
        .published("block", "did", "rmse", 18.53)
        .published("staggered", "scad-rank-1", "rmse", 11.96)
        .published("staggered", "nuclear-fixed", "rmse", 12.98)
        .published("staggered", "did", "rmse", 16.54)
        .published("block-effects", "scad-rank-1", "ratio-error", 0.260)
        .published("block-effects", "did", "ratio-error", 0.416);
  }

  private static Map<String, Double> score(KnownPanel known, PanelFit fit, double theta) {
    Map<String, Double> scores = known.score(fit);
    if (CommonOps_DDRM.elementMaxAbs(known.effects()) > 0) {
      scores.put("ratio-error", Math.abs(fit.att(0.95).estimate() / theta - 1));
    }
    return scores;
  }

  private static double largestLambda(KnownPanel known) {
    return Objects.requireNonNull(known.fit(PanelEstimator.did(), 1).tuning().get("lambda_max"));
  }

  private static Map<String, Double> placeboInterval(KnownPanel known, long seed) {
    PanelFit fit = known.fit(PanelEstimator.did(), seed);
    double[] placebos =
        fit.placebos(PLACEBOS, 0.95).inSpace().stream()
            .mapToDouble(placebo -> placebo.effect().estimate())
            .toArray();
    double sd = Math.sqrt(StatUtils.variance(placebos));
    double estimate = fit.att(0.95).estimate();
    return known.score(
        new Summary(
            estimate, sd, estimate - NORMAL_QUANTILE * sd, estimate + NORMAL_QUANTILE * sd));
  }

  private static DMatrixRMaj neverTreated(InputFile file) {
    DMatrixRMaj sales = file.triples("state", "year", "packs").table().toMatrix();
    DMatrixRMaj treated = file.triples("state", "year", "treated").table().toMatrix();
    return new DMatrixRMaj(
        IntStream.range(0, sales.numRows)
            .filter(i -> treated.get(i, treated.numCols - 1) == 0)
            .mapToObj(i -> CommonOps_DDRM.extractRow(sales, i, null).data)
            .toArray(double[][]::new));
  }
}
