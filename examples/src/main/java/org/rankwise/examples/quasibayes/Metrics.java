package org.rankwise.examples.quasibayes;

import java.util.HashMap;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.model.Models;

/** The sets of metrics that the studies report. */
final class Metrics {
  static final String COVERAGE = "coverage";
  static final String EST = "est";
  static final String PRED = "pred";
  static final String PAPER_PRED = "pred-paper";

  private Metrics() {}

  static Map<String, Double> all(Sample sample, Fit fit, double offset) {
    Map<String, Double> scores = new HashMap<>(signal(sample, fit));
    scores.put(PRED, pred(sample, fit, offset));
    scores.put(PAPER_PRED, Scores.heldOutError(product(fit).mean(), sample.full(), sample.seen()));
    return scores;
  }

  static Map<String, Double> signal(Sample sample, Fit fit) {
    return Map.of(EST, est(sample, fit), COVERAGE, Scores.coverage(product(fit), sample.signal()));
  }

  static Map<String, Double> errors(Sample sample, Fit fit, double offset) {
    return Map.of(EST, est(sample, fit), PRED, pred(sample, fit, offset));
  }

  private static double est(Sample sample, Fit fit) {
    return Scores.squaredError(product(fit).mean(), sample.signal());
  }

  private static double pred(Sample sample, Fit fit, double offset) {
    DMatrixRMaj fitted = fit.fitted().mean().copy();
    CommonOps_DDRM.add(fitted, offset);
    return Scores.heldOutError(fitted, sample.full(), sample.seen());
  }

  private static Estimates product(Fit fit) {
    return fit.contribution(Models.COEFFICIENTS);
  }
}
