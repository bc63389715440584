package org.rankwise.examples.panels;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.panel.PanelEstimator;
import org.rankwise.study.Study;

/** The default model against difference in differences, on panels that are unlike each other. */
public final class DesignStudy {
  private static final int UNITS = 40;
  private static final int PERIODS = 24;
  private static final int START = 16;
  private static final int TREATED = 10;

  private static final String DESCRIPTION =
      """
      Forty units over 24 periods, with unit and period effects of sd 3 and innovations of sd 1. Ten
      units are treated, to no effect, after period 16. default has one chain of 600 draws.
      iid              independent noise
      unit-root        random walks
      trends           AR(0.5) noise and a slope of sd 0.2 for each unit
      heteroscedastic  AR(0.8) noise with t(3) innovations, and unit scales exp(N(0, 0.7^2))
      confounded       AR(0.3) noise and two factors, a trend and a wave, on which the treated units'
                       loadings are one sd higher
      sizes            100 + 3 t + AR(0.9) noise, all times a size exp(N(0, 1)) for each unit
      staggered        AR(0.8) noise, 30 units treated from random periods after 6, 10% of cells missing
      one-unit         random walks plus independent noise, and one treated unit
      short            the same noise in 200 units over 6 periods, with 60 treated after period 4
      """
          + KnownPanel.METRICS;

  private DesignStudy() {}

  /** Returns the study. */
  public static Study<?> study() {
    return Study.<KnownPanel>of(DESCRIPTION)
        .setting("iid", random -> block(autoregressive(normals(random), 0), random))
        .setting("unit-root", random -> block(autoregressive(normals(random), 1), random))
        .setting("trends", DesignStudy::trends)
        .setting("heteroscedastic", DesignStudy::heteroscedastic)
        .setting("confounded", DesignStudy::confounded)
        .setting("sizes", DesignStudy::sizes)
        .setting("staggered", DesignStudy::staggered)
        .setting("one-unit", random -> noisyWalks(UNITS, PERIODS, 1, START, random))
        .setting("short", random -> noisyWalks(200, 6, 60, 4, random))
        .method("default", (known, seed) -> known.score(known.fit(KnownPanel.briefDefault(), seed)))
        .method("did", (known, seed) -> known.score(known.fit(PanelEstimator.did(), seed)));
  }

  private static KnownPanel trends(UniformRandomProvider random) {
    DMatrixRMaj noise = autoregressive(normals(random), 0.5);
    double[] slopes = Simulate.normals(UNITS, 1, random).data;
    Arrays.setAll(
        noise.data, cell -> noise.data[cell] + 0.2 * slopes[cell / PERIODS] * (cell % PERIODS));
    return block(noise, random);
  }

  private static KnownPanel heteroscedastic(UniformRandomProvider random) {
    DMatrixRMaj shocks = new DMatrixRMaj(UNITS, PERIODS);
    TSampler student = TSampler.of(random, 3);
    double[] logScales = Simulate.normals(UNITS, 1, random).data;
    Arrays.setAll(
        shocks.data, cell -> student.sample() * Math.exp(0.7 * logScales[cell / PERIODS]));
    return block(autoregressive(shocks, 0.8), random);
  }

  private static KnownPanel confounded(UniformRandomProvider random) {
    KnownPanel known = block(autoregressive(normals(random), 0.3), random);
    DMatrixRMaj loadings = Simulate.normals(UNITS, 2, random);
    for (int i = 0; i < UNITS; i++) {
      double shift = known.adoptions()[i] < PERIODS ? 1 : 0;
      for (int t = 0; t < PERIODS; t++) {
        known
            .untreated()
            .add(
                i,
                t,
                (loadings.get(i, 0) + shift) * 0.2 * t
                    + (loadings.get(i, 1) + shift) * 2 * Math.sin(t / 2.0));
      }
    }
    return known;
  }

  private static KnownPanel sizes(UniformRandomProvider random) {
    DMatrixRMaj outcomes = withLevels(autoregressive(normals(random), 0.9), random);
    double[] logSizes = Simulate.normals(UNITS, 1, random).data;
    Arrays.setAll(
        outcomes.data,
        cell ->
            (100 + 3 * (cell % PERIODS) + outcomes.data[cell])
                * Math.exp(logSizes[cell / PERIODS]));
    return KnownPanel.placebo(outcomes, TREATED, () -> START, random);
  }

  private static KnownPanel staggered(UniformRandomProvider random) {
    DMatrixRMaj outcomes = withLevels(autoregressive(normals(random), 0.8), random);
    return KnownPanel.placebo(
        Simulate.holes(outcomes, 0.1, random), 30, () -> random.nextInt(6, PERIODS), random);
  }

  private static KnownPanel noisyWalks(
      int units, int periods, int treated, int start, UniformRandomProvider random) {
    DMatrixRMaj noise = autoregressive(Simulate.normals(units, periods, random), 1);
    CommonOps_DDRM.addEquals(noise, Simulate.normals(units, periods, random));
    return KnownPanel.placebo(withLevels(noise, random), treated, () -> start, random);
  }

  private static KnownPanel block(DMatrixRMaj noise, UniformRandomProvider random) {
    return KnownPanel.placebo(withLevels(noise, random), TREATED, () -> START, random);
  }

  private static DMatrixRMaj normals(UniformRandomProvider random) {
    return Simulate.normals(UNITS, PERIODS, random);
  }

  /** Turns each row's shocks into a series, in place. */
  public static DMatrixRMaj autoregressive(DMatrixRMaj shocks, double root) {
    for (int i = 0; i < shocks.numRows; i++) {
      for (int t = 1; t < shocks.numCols; t++) {
        shocks.add(i, t, root * shocks.get(i, t - 1));
      }
    }
    return shocks;
  }

  /** Adds unit and period effects, in place. */
  public static DMatrixRMaj withLevels(DMatrixRMaj noise, UniformRandomProvider random) {
    double[] ofUnit = Simulate.normals(noise.numRows, 1, random).data;
    double[] ofPeriod = Simulate.normals(noise.numCols, 1, random).data;
    Arrays.setAll(
        noise.data,
        cell ->
            noise.data[cell] + 3 * (ofUnit[cell / noise.numCols] + ofPeriod[cell % noise.numCols]));
    return noise;
  }
}
