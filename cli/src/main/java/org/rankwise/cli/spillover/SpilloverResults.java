package org.rankwise.cli.spillover;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.rankwise.cli.job.IntervalText;
import org.rankwise.cli.job.Job;
import org.rankwise.fit.Summary;
import org.rankwise.input.tables.ClusterRead;
import org.rankwise.mode.Listing;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.SummaryJson;
import org.rankwise.output.report.Chart;
import org.rankwise.output.report.Opening;
import org.rankwise.output.report.Plot;
import org.rankwise.output.report.Section;
import org.rankwise.results.writing.FitFiles;
import org.rankwise.spillover.SpilloverEffects;

/** The tables, summary and report of rankwise spillover. The first policy is the baseline. */
final class SpilloverResults {
  static final List<String> FILES = List.of("effects.csv", "means.csv", "models.csv");

  private static final String POLICY_AXIS = "probability of treatment";

  private final SpilloverEffects fit;
  private final ClusterRead data;
  private final double level;
  private final double baseline;
  private final double[] sorted;

  /** One contrast. A direct effect has no baseline. */
  private record Effect(String kind, double policy, double baseline, Summary summary) {}

  SpilloverResults(SpilloverEffects fit, ClusterRead data, double level) {
    this.fit = fit;
    this.data = data;
    this.level = level;
    baseline = fit.policies().get(0);
    sorted = fit.policies().stream().mapToDouble(Double::doubleValue).sorted().toArray();
  }

  Job.Outcome write(ResultFolder folder, SummaryJson summary) {
    List<Effect> effects = effects();
    FitFiles.write(
        "effects",
        new Listing(
            IntervalText.header(List.of("effect", "policy", "baseline")),
            effects.stream().map(SpilloverResults::line).toList()),
        folder);
    FitFiles.write("means", means(), folder);
    FitFiles.write("models", fit.workingModels(), folder);
    summary
        .put("units", data.units().rows())
        .put("clusters", Set.copyOf(data.clusters()).size())
        .put("incomplete_units", incomplete())
        .put("errors", fit.resamples() > 0 ? "bootstrap" : "sandwich")
        .put("weakly_identified", fit.weaklyIdentified())
        .put("policies", fit.policies())
        .put("effects", effects.stream().map(SpilloverResults::entry).toList());
    return Job.Outcome.of(summary, opening(), List.of(curves(), support()), fit.warnings());
  }

  private List<Effect> effects() {
    List<Effect> effects = new ArrayList<>();
    for (double policy : fit.policies()) {
      effects.add(new Effect("direct", policy, Double.NaN, fit.direct(policy, level)));
    }
    for (double policy : fit.policies().subList(1, sorted.length)) {
      effects.add(new Effect("indirect", policy, baseline, fit.indirect(policy, baseline, level)));
      effects.add(new Effect("total", policy, baseline, fit.total(policy, baseline, level)));
      effects.add(new Effect("overall", policy, baseline, fit.overall(policy, baseline, level)));
    }
    return effects;
  }

  private static Listing.Line line(Effect effect) {
    return IntervalText.lineEndingIn(
        List.of(effect.kind), effect.summary, effect.policy, effect.baseline);
  }

  private static Map<String, Object> entry(Effect effect) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("effect", effect.kind);
    entry.put("policy", effect.policy);
    entry.put("baseline", effect.baseline);
    entry.putAll(IntervalText.entries(effect.summary));
    return entry;
  }

  private Listing means() {
    List<Listing.Line> lines = new ArrayList<>();
    for (double policy : fit.policies()) {
      String name = BigDecimal.valueOf(policy).toPlainString();
      double effective = fit.effectiveClusters(policy);
      lines.add(
          IntervalText.line(List.of("untreated", name), fit.untreated(policy, level), effective));
      lines.add(IntervalText.line(List.of("treated", name), fit.treated(policy, level), effective));
      lines.add(
          IntervalText.line(List.of("population", name), fit.population(policy, level), effective));
    }
    return new Listing(IntervalText.header(List.of("mean", "policy"), "effective_clusters"), lines);
  }

  private int incomplete() {
    int[] known = new int[data.units().rows()];
    data.units().forEach((unit, column, value) -> known[unit]++);
    return (int) Arrays.stream(known).filter(count -> count < data.units().columns()).count();
  }

  private Opening opening() {
    double middle = sorted[(sorted.length - 1) / 2];
    double last = fit.policies().get(sorted.length - 1);
    Map<String, String> facts = new LinkedHashMap<>();
    if (sorted.length > 1) {
      String change = " when the policy moves from " + baseline + " to " + last;
      facts.put(
          "Indirect",
          IntervalText.words(fit.indirect(last, baseline, level))
              + " for an untreated unit"
              + change);
      facts.put(
          "Total",
          IntervalText.words(fit.total(last, baseline, level))
              + " for a unit that is also treated");
      facts.put(
          "Overall",
          IntervalText.words(fit.overall(last, baseline, level)) + " for everyone together");
    }
    facts.put(
        "Method",
        "%s, with %s%% intervals from %s"
            .formatted(
                fit.method(),
                BigDecimal.valueOf(level).movePointRight(2).toPlainString(),
                fit.resamples() > 0
                    ? fit.resamples() + " resamples of the clusters"
                    : "the sandwich"));
    facts.put(
        "Data",
        String.format(
            Locale.ROOT,
            "%,d units in %,d clusters; %,d lack a confounder",
            data.units().rows(),
            Set.copyOf(data.clusters()).size(),
            incomplete()));
    List<String> steps = new ArrayList<>();
    if (incomplete() > 0) {
      steps.add(
          "Every estimator relies on the model of missingness. Run again with --tilt at several values, such as 0 and two sds to either side of each estimate in models.csv.");
    }
    steps.add("Compare another --method. Estimators that disagree point to a wrong working model.");
    String headline =
        "The direct effect is %s under the policy %s"
            .formatted(IntervalText.words(fit.direct(middle, level)), middle);
    return new Opening(
        fit.converged(),
        fit.converged() ? headline : "The fit did not converge. " + headline,
        facts,
        steps);
  }

  private Section curves() {
    String outcome = data.units().columnNames().get(1);
    double[] ends = {sorted[0], sorted[sorted.length - 1]};
    List<Chart> charts = new ArrayList<>();
    charts.add(
        new Plot("Mean outcome", POLICY_AXIS, outcome)
            .estimates("treated", sorted, each(policy -> fit.treated(policy, level)))
            .estimates("untreated", sorted, each(policy -> fit.untreated(policy, level)))
            .estimates("everyone", sorted, each(policy -> fit.population(policy, level))));
    charts.add(
        new Plot("Direct effect", POLICY_AXIS, "effect")
            .fromZero()
            .estimates("direct", sorted, each(policy -> fit.direct(policy, level))));
    if (sorted.length > 1) {
      charts.add(
          new Plot("Effects against the policy " + baseline, POLICY_AXIS, "effect")
              .estimates("indirect", sorted, each(policy -> fit.indirect(policy, baseline, level)))
              .estimates("total", sorted, each(policy -> fit.total(policy, baseline, level)))
              .estimates("overall", sorted, each(policy -> fit.overall(policy, baseline, level)))
              .guide("no effect", ends, new double[2]));
    }
    return new Section(
        "Effects",
        "A policy treats each unit with one probability. The gap between the treated and the untreated is the direct effect, and the slope of the untreated is the spillover. Bands are intervals.",
        charts);
  }

  private Section support() {
    Map<String, double[]> sums = new LinkedHashMap<>();
    for (int unit = 0; unit < data.units().rows(); unit++) {
      double[] sum = sums.computeIfAbsent(data.clusters().get(unit), name -> new double[3]);
      sum[0] += data.units().get(unit, 0);
      sum[1] += data.units().get(unit, 1);
      sum[2]++;
    }
    Plot clusters =
        new Plot(
                "Clusters as observed",
                "treated share",
                "mean " + data.units().columnNames().get(1))
            .points(
                "clusters",
                sums.values().stream().mapToDouble(sum -> sum[0] / sum[2]).toArray(),
                sums.values().stream().mapToDouble(sum -> sum[1] / sum[2]).toArray(),
                List.copyOf(sums.keySet()));
    Arrays.stream(sorted).forEach(policy -> clusters.mark("policies", policy));
    return new Section(
        "Support",
        "Each point is a cluster, with no adjustment. A policy with few clusters near it is poorly supported.",
        List.of(clusters));
  }

  private List<Summary> each(DoubleFunction<Summary> quantity) {
    return Arrays.stream(sorted).mapToObj(quantity).toList();
  }
}
