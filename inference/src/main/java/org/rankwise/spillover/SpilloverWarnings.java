package org.rankwise.spillover;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.rankwise.spillover.equations.Feature;
import org.rankwise.spillover.equations.OwnTreatment;
import org.rankwise.spillover.equations.PolicyMeans.Mean;
import org.rankwise.spillover.equations.Tilt;
import org.rankwise.spillover.equations.Units;

/** What the user should know before trusting the effects. */
final class SpilloverWarnings {
  /** With this sd, a 95% interval for the odds ratio of one sd spans a factor of about two. */
  private static final double WEAK_SD = 0.18;

  /** Strict, because with few incomplete units Hansen's test rejects too often. */
  private static final double REJECTS = 1e-5;

  private static final int FEW_CLUSTERS = 20;
  private static final int FEW_EFFECTIVE_CLUSTERS = 10;

  /** The share of a confounder's variance between clusters that is worth a warning. */
  private static final double CLUSTERED = 0.2;

  private final UnitTable table;
  private final Units units;
  private final WorkingModels models;

  private final List<String> weak = new ArrayList<>();

  SpilloverWarnings(UnitTable table, WorkingModels models) {
    this.table = table;
    this.models = models;

    units = table.units;
    double[] sds = models.tilt() == null ? new double[0] : models.tilt().dataSds();
    for (int k = 0; k < sds.length; k++) {
      if (sds[k] > WEAK_SD) {
        weak.add(table.confounders.get(k));
      }
    }
  }

  boolean weaklyIdentified() {
    return !weak.isEmpty();
  }

  List<String> about(List<Double> policies, List<Mean> means) {
    List<String> warnings = new ArrayList<>();
    if (!models.converged()) {
      warnings.add("A working model did not converge. Use fewer terms, or fix the tilt.");
    }
    if (units.clusters() < FEW_CLUSTERS) {
      warnings.add("With only " + units.clusters() + " clusters, the intervals may be too narrow.");
    }
    Stream.concat(
            models.treatments().stream().flatMap(model -> model.redundant().stream()),
            models.outcomes().stream().flatMap(model -> model.redundant().stream()))
        .map(Feature::name)
        .distinct()
        .forEach(
            name ->
                warnings.add(
                    "The term '"
                        + name
                        + "' is constant or determined by others, and was left out."));
    Tilt tilt = models.tilt();
    if (tilt != null) {
      warnings.addAll(aboutMissingness(tilt));
    }
    if (models.marginal() && !models.treatments().isEmpty()) {
      aboutClustering().ifPresent(warnings::add);
    }
    int each = OwnTreatment.values().length;
    for (int k = 0; k < policies.size(); k++) {
      aboutOverlap(policies.get(k), means.subList(each * k, each * (k + 1)))
          .ifPresent(warnings::add);
    }
    return warnings;
  }

  private List<String> aboutMissingness(Tilt tilt) {
    List<String> warnings = new ArrayList<>();
    if (weaklyIdentified()) {
      warnings.add(
          "The tilt of %s is weakly identified: the outcomes say little of how missingness depends on it. The intervals allow for that; fix the tilt at several values to see how far the effects move."
              .formatted(String.join(", ", weak)));
    }
    if (tilt.agreement() < REJECTS) {
      warnings.add(
          "The outcomes of the incomplete units contradict the model of missingness. A fixed tilt may be implausible, or missingness may depend on the outcome itself.");
    }
    return warnings;
  }

  private Optional<String> aboutClustering() {
    List<String> clustered =
        IntStream.range(0, table.confounders.size())
            .filter(k -> betweenShare(k) > CLUSTERED)
            .mapToObj(table.confounders::get)
            .toList();
    return clustered.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Members of a cluster are alike in %s. Marginal weights, which missing confounders require, assume otherwise, so the estimate needs a correct outcome model."
                .formatted(String.join(", ", clustered)));
  }

  private Optional<String> aboutOverlap(double alpha, List<Mean> means) {
    double effective = means.stream().mapToDouble(Mean::effectiveClusters).min().orElseThrow();
    if (effective < Math.min(FEW_EFFECTIVE_CLUSTERS, units.clusters() / 2.0)) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "The weights of the policy %s are worth only %.1f clusters, so its interval is unreliable. Choose policies nearer the clusters' treated shares, or use %sthe regression estimator.",
              alpha,
              effective,
              models.marginal() ? "" : "marginal weights or "));
    }
    boolean above = IntStream.range(0, units.clusters()).allMatch(i -> units.share(i) < alpha);
    boolean below = IntStream.range(0, units.clusters()).allMatch(i -> units.share(i) > alpha);
    return above || below
        ? Optional.of(
            "The policy " + alpha + " lies beyond every cluster's treated share: an extrapolation.")
        : Optional.empty();
  }

  /** Returns the adjusted R^2 of a confounder on the clusters, among the complete units. */
  private double betweenShare(int confounder) {
    SummaryStatistics all = new SummaryStatistics();
    double within = 0;
    long freedom = 0;
    for (int i = 0; i < units.clusters(); i++) {
      double[] values =
          units
              .members(i)
              .filter(j -> units.complete()[j])
              .mapToDouble(j -> units.confounders().get(j, confounder))
              .toArray();
      Arrays.stream(values).forEach(all::addValue);
      if (values.length > 1) {
        within += (values.length - 1) * StatUtils.variance(values);
        freedom += values.length - 1;
      }
    }
    return freedom > 0 && all.getVariance() > 0 ? 1 - within / freedom / all.getVariance() : 0;
  }
}
