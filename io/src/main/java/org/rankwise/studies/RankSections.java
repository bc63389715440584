package org.rankwise.studies;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.rankwise.output.report.Chart;
import org.rankwise.output.report.Plot;
import org.rankwise.output.report.Section;
import org.rankwise.study.RankTest;
import org.rankwise.study.RankTest.Curve;
import org.rankwise.study.RankTest.Step;
import org.rankwise.study.StudyResult.Row;

/** The parts of a calibration's report: the ranks' curves in their bands, and the tests. */
final class RankSections {
  private static final int MOST_PLOTS = 12;

  private RankSections() {}

  /** Curves can share a plot if they share a band. */
  private record Panel(String setting, boolean pooled, String method, int replicates) {
    static Panel of(Curve curve) {
      return new Panel(curve.setting(), curve.pooled(), curve.method(), curve.replicates());
    }
  }

  static List<Section> of(RankTest test, List<Row> rows) {
    List<List<Curve>> panels =
        List.copyOf(
            test.curves().stream()
                .collect(Collectors.groupingBy(Panel::of, LinkedHashMap::new, Collectors.toList()))
                .values());
    List<Chart> plots =
        panels.stream()
            .sorted(
                Comparator.comparing(RankSections::passed)
                    .thenComparing(panel -> -panel.get(0).replicates()))
            .limit(MOST_PLOTS)
            .map(RankSections::plot)
            .toList();
    List<List<String>> table = new ArrayList<>();
    table.add(
        List.of("setting", "method", "replicates", "least p-value", "of the quantity", "verdict"));
    test.worst().stream()
        .sorted(Comparator.comparing(Curve::passed))
        .forEach(
            curve ->
                table.add(
                    List.of(
                        curve.setting(),
                        curve.method(),
                        Integer.toString(curve.replicates()),
                        StudyReport.number(curve.pValue(), 2),
                        curve.quantity(),
                        curve.passed() ? "passed" : "FAILED")));
    List<Section> sections = new ArrayList<>();
    sections.add(
        new Section(
            "The ranks of the truth among the draws",
            "Each line is the share of ranks below a level, less that level. A sound sampler's lines stay in the band."
                + " A hump means that the draws are too high, and a dip too low."
                + " A rise and then a dip means that they are too narrow, and the reverse too wide."
                + (panels.size() > MOST_PLOTS
                    ? " Failures come first, then the largest pools. calibration.csv holds every curve."
                    : ""),
            plots));
    sections.add(
        new Section("Tests", "A p-value covers the whole of one curve.", List.of(), table));
    List<Row> others =
        rows.stream().filter(row -> !row.metric().startsWith(RankTest.PREFIX)).toList();
    if (!others.isEmpty()) {
      sections.add(StudyReport.table("Other metrics", others));
    }
    return sections;
  }

  static List<String> advice(RankTest test) {
    return test.curves().stream().allMatch(Curve::passed)
        ? List.of()
        : List.of(
            "Check that the prior and the likelihood draw from the very densities that they state.",
            "If many fits are short of effective draws, the chains may be slow and not wrong: lengthen the warm-up and allow more thinning.");
  }

  private static boolean passed(List<Curve> curves) {
    return curves.stream().allMatch(Curve::passed);
  }

  private static Chart plot(List<Curve> panel) {
    // The worst comes first, where the legend shows it without scrolling.
    List<Curve> curves = panel.stream().sorted(Comparator.comparing(Curve::pValue)).toList();
    Curve first = curves.get(0);
    double[] levels = along(first, Step::expected, 1);
    Plot plot =
        new Plot(
                "%s, %s: %s replicates, %s"
                    .formatted(
                        first.method(),
                        first.setting(),
                        first.replicates(),
                        first.passed() ? "passed" : "FAILED in " + first.quantity()),
                "level",
                "share below − level")
            .band(
                "band",
                levels,
                along(first, step -> step.lower() - step.expected(), 0),
                along(first, step -> step.upper() - step.expected(), 0))
            .guide("band", new double[] {0, 1}, new double[] {0, 0});
    for (Curve curve : curves) {
      plot.line(
          curve.quantity(), levels, along(curve, step -> step.observed() - step.expected(), 0));
    }
    return plot;
  }

  /** Returns a part of each step, between its values at the levels 0 and 1. */
  private static double[] along(Curve curve, ToDoubleFunction<Step> part, double last) {
    double[] values = new double[curve.steps().size() + 2];
    for (int k = 0; k < curve.steps().size(); k++) {
      values[k + 1] = part.applyAsDouble(curve.steps().get(k));
    }
    values[values.length - 1] = last;
    return values;
  }
}
