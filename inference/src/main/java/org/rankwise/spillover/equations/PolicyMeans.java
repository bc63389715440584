package org.rankwise.spillover.equations;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;

/** Estimates mean outcomes under policies from fitted working models. */
public final class PolicyMeans {
  /** A weight this far below the mean, in logs, is as good as zero and still has an inverse. */
  private static final double LEAST_LOG_WEIGHT = -200;

  private final Units units;
  private final List<OutcomeModel> outcomes;
  private final List<Propensity> propensities;
  private final List<Standardisation> regressions;

  /**
   * One mean.
   *
   * @param effectiveClusters one over the sum of the squares of the clusters' shares of the weight
   */
  public record Mean(Linearised estimate, double effectiveClusters) {}

  /**
   * Takes the candidate models, and the tilt if any confounder is missing.
   *
   * @param marginal whether the weights ignore the confounders of the other members, as they must
   *     if any are missing
   */
  public PolicyMeans(
      Units units,
      List<TreatmentModel> treatments,
      List<OutcomeModel> outcomes,
      @Nullable Tilt tilt,
      boolean marginal) {
    this.units = units;
    this.outcomes = outcomes;
    propensities =
        treatments.stream().map(model -> Propensity.of(units, model, tilt, marginal)).toList();
    regressions = outcomes.stream().map(model -> new Standardisation(units, model, tilt)).toList();
  }

  /**
   * Returns the means under one policy, in the order of {@link OwnTreatment}.
   *
   * @param sandwich whether the influences are needed; the multiply robust estimator has none
   */
  public List<Mean> under(double alpha, double[] slopes, Estimator estimator, boolean sandwich) {
    Policy policy = new Policy(units, alpha, slopes);
    return Stream.of(OwnTreatment.values())
        .map(
            own ->
                switch (estimator) {
                  case WEIGHTING -> weighted(weights(0, policy, own), units.outcome(), sandwich);
                  case REGRESSION ->
                      new Mean(regressions.get(0).mean(policy, own), units.clusters());
                  case DOUBLY_ROBUST -> doublyRobust(policy, own, sandwich);
                  case MULTIPLY_ROBUST -> multiplyRobust(policy, own, alpha);
                })
        .toList();
  }

  /** Returns u = 1(A = a) R Pol / (n D), normalised over all clusters together. */
  private double[] weights(int model, Policy policy, OwnTreatment own) {
    double[] propensity = propensities.get(model).logs();
    double[] weights = new double[units.count()];
    for (int i = 0; i < units.clusters(); i++) {
      double logSize = Math.log(units.size(i));
      for (int j = units.start()[i]; j < units.start()[i + 1]; j++) {
        weights[j] =
            counts(j, own)
                ? policy.logProbability(i, j, own) - logSize - propensity[j]
                : Double.NEGATIVE_INFINITY;
      }
    }
    Quadrature.normalise(weights);
    return weights;
  }

  private boolean counts(int unit, OwnTreatment own) {
    return units.complete()[unit] && own.admits(units.treated()[unit]);
  }

  private Mean weighted(double[] weights, double[] values, boolean sandwich) {
    double mean = Matrices.dot(weights, values);
    double[] deviations = new double[weights.length];
    Arrays.setAll(deviations, j -> weights[j] * (values[j] - mean));
    double[] influence = units.sumByCluster(deviations);
    if (sandwich) {
      Vectors.add(-1, propensities.get(0).influence(deviations), influence);
    }
    double[] shares = units.sumByCluster(weights);
    return new Mean(new Linearised(mean, influence), 1 / Matrices.dot(shares, shares));
  }

  /** The tilt balances each arm exactly, so avg(m + (R / pi)(gbar - m)) is the regression's. */
  private Mean doublyRobust(Policy policy, OwnTreatment own, boolean sandwich) {
    OutcomeModel model = outcomes.get(0);
    double[] weights = weights(0, policy, own);
    Mean residual = weighted(weights, Vectors.moved(units.outcome(), -1, model.fitted()), sandwich);
    double[] terms = new double[model.coefficients.length];
    for (int j = 0; j < weights.length; j++) {
      Vectors.add(weights[j], model.regressors.rows[j], terms);
    }
    Linearised throughFit = new Linearised(0, Matrices.timesVector(model.influence, terms));
    return new Mean(
        regressions.get(0).mean(policy, own).plus(1, residual.estimate).plus(-1, throughFit),
        residual.effectiveClusters);
  }

  private Mean multiplyRobust(Policy policy, OwnTreatment own, double alpha) {
    int[] used = IntStream.range(0, units.count()).filter(j -> counts(j, own)).toArray();
    double[][] c = new double[used.length][propensities.size() + outcomes.size()];
    for (int k = 0; k < propensities.size(); k++) {
      double[] u = weights(k, policy, own);
      double least = Math.exp(LEAST_LOG_WEIGHT);
      for (int m = 0; m < used.length; m++) {
        c[m][k] = unlessRounding(1 / Math.max(least, used.length * u[used[m]]) - 1, 1);
      }
    }
    for (int k = 0; k < outcomes.size(); k++) {
      double[] fitted = outcomes.get(k).fitted();
      double target = regressions.get(k).mean(policy, own).value();
      double size = Arrays.stream(outcomes.get(k).coefficients).map(Math::abs).sum();
      for (int m = 0; m < used.length; m++) {
        c[m][propensities.size() + k] = unlessRounding(fitted[used[m]] - target, size);
      }
    }
    // This start gives the first propensity model's weights, which zero takes many steps to reach.
    double[] start = new double[c[0].length];
    start[0] = propensities.isEmpty() ? 0 : 1;
    double[] calibrated =
        EmpiricalLikelihood.weights(c, start)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "No weights agree with every candidate model under the policy "
                            + alpha
                            + ". Choose policies nearer the clusters' treated shares, or fewer candidates."));
    double total = Arrays.stream(calibrated).sum();
    double[] weights = new double[units.count()];
    for (int m = 0; m < used.length; m++) {
      weights[used[m]] = calibrated[m] / total;
    }
    return weighted(weights, units.outcome(), false);
  }

  /** Rounding error in an entry that should vanish would act as a constraint. */
  private static double unlessRounding(double difference, double size) {
    return Math.abs(difference) < 1e-12 * size ? 0 : difference;
  }
}
