package org.rankwise.studies;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.rankwise.output.report.Chart;
import org.rankwise.output.report.Opening;
import org.rankwise.output.report.Plot;
import org.rankwise.output.report.Report;
import org.rankwise.output.report.Section;
import org.rankwise.study.RankTest;
import org.rankwise.study.StudyResult;
import org.rankwise.study.StudyResult.Row;

/** A study's page: what ran and what failed, and then each metric or the test of the ranks. */
final class StudyReport {
  private static final int MOST_WARNINGS = 20;

  /** Half the width of an interval, in Monte Carlo errors. */
  private static final double REACH = 2;

  private StudyReport() {}

  static String html(StudyResult result) {
    List<String> failures = result.failures();
    Optional<RankTest> test = result.rankTest();
    Map<String, String> facts = new LinkedHashMap<>();
    test.ifPresent(ranks -> facts.put("Test", ranks.toString()));
    facts.put("Study", result.description());
    Row first = result.rows().get(0);
    facts.put(
        "Run",
        "Replicates: %s. Trials: %s, of which %s failed. Seed: %s."
            .formatted(
                first.used() + first.failed(),
                result.trials().size(),
                result.failedTrials(),
                result.seed()));
    boolean sound = test.map(RankTest::passed).orElse(failures.isEmpty());
    String headline =
        test.isPresent()
            ? "Calibration " + (sound ? "passed" : "failed")
            : "The study finished" + (sound ? "" : ", but some replicates failed");
    List<String> warnings = new ArrayList<>(failures.stream().limit(MOST_WARNINGS).toList());
    if (failures.size() > MOST_WARNINGS) {
      warnings.add("There are more in replicates.csv.");
    }
    return Report.html(
        new Opening(sound, headline, facts, test.map(RankSections::advice).orElse(List.of())),
        warnings,
        test.map(ranks -> RankSections.of(ranks, result.rows()))
            .orElseGet(() -> means(result.rows())));
  }

  static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return "NA";
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    return Math.abs(value) >= 1 && Math.abs(value) < 1e9
        ? rounded.toPlainString()
        : rounded.toString();
  }

  static List<Section> means(List<Row> rows) {
    Map<String, List<Row>> byMetric =
        rows.stream()
            .collect(Collectors.groupingBy(Row::metric, TreeMap::new, Collectors.toList()));
    List<Chart> charts = new ArrayList<>();
    byMetric.forEach((metric, own) -> charts.add(plot(metric, own)));
    return List.of(
        new Section(
            "Means",
            "Each mean is shown with two Monte Carlo errors on either side. Failed replicates are not in it.",
            charts),
        table("Figures", rows));
  }

  static Section table(String title, List<Row> rows) {
    List<String> metrics = rows.stream().map(Row::metric).distinct().sorted().toList();
    Map<List<String>, List<String>> lines = new LinkedHashMap<>();
    for (Row row : rows) {
      lines
          .computeIfAbsent(
              List.of(row.setting(), row.method()),
              key -> joined(key, Collections.nCopies(metrics.size(), "")))
          .set(2 + metrics.indexOf(row.metric()), cell(row));
    }
    List<List<String>> table = new ArrayList<>(lines.values());
    table.add(0, joined(List.of("setting", "method"), metrics));
    return new Section(
        title,
        "Each cell holds the mean, its Monte Carlo error, and any published figure in square brackets.",
        List.of(),
        table);
  }

  private static List<String> joined(List<String> first, List<String> second) {
    List<String> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  private static String cell(Row row) {
    return number(row.mean(), 4)
        + " ("
        + number(row.standardError(), 2)
        + ")"
        + (row.published().isPresent() ? " [" + number(row.published().getAsDouble(), 6) + "]" : "")
        + (row.failed() > 0 ? ", " + row.failed() + " failed" : "");
  }

  private static Plot plot(String metric, List<Row> rows) {
    boolean oneSetting = rows.stream().map(Row::setting).distinct().count() == 1;
    Function<Row, String> category = oneSetting ? Row::method : Row::setting;
    List<String> places = rows.stream().map(category).distinct().toList();
    ToDoubleFunction<Row> place = row -> places.indexOf(category.apply(row));
    Plot plot = new Plot(metric, oneSetting ? "method" : "setting", "mean").categories(places);
    for (String method : rows.stream().map(Row::method).distinct().toList()) {
      List<Row> own = rows.stream().filter(row -> row.method().equals(method)).toList();
      double[] x = each(own, place);
      double[] lower = each(own, row -> row.mean() - REACH * row.standardError());
      double[] upper = each(own, row -> row.mean() + REACH * row.standardError());
      if (own.size() == 1) {
        plot.line(method, new double[] {x[0], x[0]}, new double[] {lower[0], upper[0]});
      } else {
        plot.band(method, x, lower, upper);
      }
      plot.line(method, x, each(own, Row::mean));
    }
    List<Row> published = rows.stream().filter(row -> row.published().isPresent()).toList();
    return plot.points(
        "published",
        each(published, place),
        each(published, row -> row.published().orElseThrow()),
        published.stream().map(row -> "published for " + row.method()).toList());
  }

  private static double[] each(List<Row> rows, ToDoubleFunction<Row> part) {
    return rows.stream().mapToDouble(part).toArray();
  }
}
