package org.rankwise.study;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;

/** A study's trials and their means. Immutable. */
public final class StudyResult {
  /**
   * One metric of one method in one setting.
   *
   * @param mean over the replicates that gave a finite value; NaN if none did
   * @param standardError the mean's Monte Carlo error, sd / sqrt(used); NaN below two values
   * @param used the replicates that gave a finite value
   * @param failed the rest: they threw, left the metric out, or gave NaN or infinity
   */
  public record Row(
      String setting,
      String method,
      String metric,
      double mean,
      double standardError,
      int used,
      int failed,
      OptionalDouble published) {}

  /** Stands in for the metric when no trial of a method named one. */
  private static final String NO_METRIC = "(none)";

  private final List<Trial> trials;
  private final List<Row> rows;

  StudyResult(Study<?> study, List<Trial> trials) {
    this.trials = trials;
    Map<List<String>, List<Trial>> groups =
        trials.stream()
            .collect(
                Collectors.groupingBy(
                    trial -> List.of(trial.setting(), trial.method()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    rows = groups.values().stream().flatMap(group -> summarise(study, group)).toList();
  }

  /** Returns every trial, by setting, then method, then replicate. */
  public List<Trial> trials() {
    return trials;
  }

  /** Returns the means, by setting, then method, then metric. */
  public List<Row> rows() {
    return rows;
  }

  /** Returns one mean, or refuses if the study has no such row. */
  public Row row(String setting, String method, String metric) {
    List<String> key = List.of(setting, method, metric);
    return rows.stream()
        .filter(row -> key.equals(List.of(row.setting, row.method, row.metric)))
        .findFirst()
        .orElseThrow(
            () -> new BadInputException("No row has the setting, method and metric " + key + "."));
  }

  /** Returns the means as aligned text, with any failures listed beneath. */
  public String table() {
    return TextTable.of(rows, trials);
  }

  private static Stream<Row> summarise(Study<?> study, List<Trial> group) {
    Map<String, Double> figures = study.figures(group.get(0).setting(), group.get(0).method());
    Set<String> metrics = new TreeSet<>(figures.keySet());
    group.forEach(trial -> metrics.addAll(trial.scores().keySet()));
    if (metrics.isEmpty()) {
      metrics.add(NO_METRIC);
    }
    return metrics.stream().map(metric -> average(group, metric, figures.get(metric)));
  }

  private static Row average(List<Trial> group, String metric, @Nullable Double figure) {
    double[] values =
        group.stream()
            .mapToDouble(trial -> trial.scores().getOrDefault(metric, Double.NaN))
            .filter(Double::isFinite)
            .toArray();
    int used = values.length;
    double mean = Arrays.stream(values).average().orElse(Double.NaN);
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    return new Row(
        group.get(0).setting(),
        group.get(0).method(),
        metric,
        mean,
        used < 2 ? Double.NaN : Math.sqrt(squares / (used - 1) / used),
        used,
        group.size() - used,
        figure == null ? OptionalDouble.empty() : OptionalDouble.of(figure));
  }
}
