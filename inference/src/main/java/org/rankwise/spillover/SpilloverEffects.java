package org.rankwise.spillover;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Summary;
import org.rankwise.mode.Listing;
import org.rankwise.spillover.equations.OwnTreatment;
import org.rankwise.spillover.equations.PolicyMeans.Mean;

/**
 * Mean outcomes under policies, and their contrasts. A policy is named by its alpha, which must be
 * one of {@link #policies}. An interval is the estimate plus or minus a Student quantile times the
 * standard error, with one degree of freedom less than the effective number of clusters, or than
 * the number of resamples if that is smaller.
 */
public final class SpilloverEffects {
  private final String method;
  private final List<Double> policies;
  private final List<Mean> means;
  private final Findings findings;

  record Findings(
      boolean converged, boolean weak, List<String> warnings, Listing models, int resamples) {}

  SpilloverEffects(String method, List<Double> policies, List<Mean> means, Findings findings) {
    this.method = method;
    this.policies = policies;
    this.means = means;
    this.findings = findings;
  }

  /** Returns the estimator's name, such as "doubly-robust". */
  public String method() {
    return method;
  }

  /** Returns each policy's probability of treatment. */
  public List<Double> policies() {
    return policies;
  }

  /** Returns mu(1, policy): the mean outcome of a treated unit among others on the policy. */
  public Summary treated(double policy, double level) {
    return summary(mean(policy, OwnTreatment.TREATED), level);
  }

  /** Returns mu(0, policy), the same for an untreated unit. */
  public Summary untreated(double policy, double level) {
    return summary(mean(policy, OwnTreatment.UNTREATED), level);
  }

  /** Returns mu(policy): the mean outcome when every unit is on the policy. */
  public Summary population(double policy, double level) {
    return summary(mean(policy, OwnTreatment.POLICY), level);
  }

  /** Returns mu(1, policy) - mu(0, policy). */
  public Summary direct(double policy, double level) {
    return contrast(
        mean(policy, OwnTreatment.TREATED), mean(policy, OwnTreatment.UNTREATED), level);
  }

  /** Returns mu(0, policy) - mu(0, baseline). */
  public Summary indirect(double policy, double baseline, double level) {
    return contrast(
        mean(policy, OwnTreatment.UNTREATED), mean(baseline, OwnTreatment.UNTREATED), level);
  }

  /** Returns mu(1, policy) - mu(0, baseline). */
  public Summary total(double policy, double baseline, double level) {
    return contrast(
        mean(policy, OwnTreatment.TREATED), mean(baseline, OwnTreatment.UNTREATED), level);
  }

  /** Returns mu(policy) - mu(baseline). */
  public Summary overall(double policy, double baseline, double level) {
    return contrast(mean(policy, OwnTreatment.POLICY), mean(baseline, OwnTreatment.POLICY), level);
  }

  /** Returns how many equally weighted clusters the least supported mean of a policy is worth. */
  public double effectiveClusters(double policy) {
    return Stream.of(OwnTreatment.values())
        .mapToDouble(own -> mean(policy, own).effectiveClusters())
        .min()
        .orElseThrow();
  }

  /** Returns the coefficients of the working models, with sandwich errors. */
  public Listing workingModels() {
    return findings.models;
  }

  /** Returns the number of bootstrap resamples, or 0 if the errors come from the sandwich. */
  public int resamples() {
    return findings.resamples;
  }

  /** Tells whether every working model converged, and at least nine resamples in ten. */
  public boolean converged() {
    return findings.converged;
  }

  /** Tells whether the data leave the odds ratio of some tilt uncertain by a factor of two. */
  public boolean weaklyIdentified() {
    return findings.weak;
  }

  /** Returns what the user should know. */
  public List<String> warnings() {
    return findings.warnings;
  }

  private Mean mean(double policy, OwnTreatment own) {
    int index = policies.indexOf(policy);
    if (index < 0) {
      throw new BadInputException(
          "The policy " + policy + " was not estimated. Choose from " + policies + ".");
    }
    List<OwnTreatment> order = List.of(OwnTreatment.values());
    return means.get(index * order.size() + order.indexOf(own));
  }

  private Summary contrast(Mean first, Mean second, double level) {
    return summary(
        new Mean(
            first.estimate().plus(-1, second.estimate()),
            Math.min(first.effectiveClusters(), second.effectiveClusters())),
        level);
  }

  private Summary summary(Mean mean, double level) {
    double freedom = Math.max(1, mean.effectiveClusters() - 1);
    // Residuals about a mean of so many clusters are short by this factor.
    double sd = mean.estimate().sd() * Math.sqrt((freedom + 1) / freedom);
    double reach =
        sd
            * new TDistribution(
                    null,
                    findings.resamples > 0 ? Math.min(freedom, findings.resamples - 1) : freedom)
                .inverseCumulativeProbability(0.5 + Checks.fraction("The level", level) / 2);
    double value = mean.estimate().value();
    return new Summary(value, sd, value - reach, value + reach);
  }
}
