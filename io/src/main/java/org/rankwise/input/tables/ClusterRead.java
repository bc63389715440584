package org.rankwise.input.tables;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.dataset.ClusterData;

/**
 * A table of units in clusters. The first two columns of {@code units} are treatment and outcome.
 */
public record ClusterRead(Table units, List<String> clusters, Notes notes)
    implements ClusterData, Noted {
  private static final int MOST_CATEGORIES = 50;

  /** Reads the columns that have these names. */
  public static ClusterRead read(
      DataFile file, String cluster, String treated, String outcome, List<String> confounders) {
    NamedColumns read =
        file.columns(
            Stream.concat(Stream.of(cluster, treated, outcome), confounders.stream()).toList());
    NamedColumns.Labels labels = read.labels(cluster);
    Map<String, double[]> values = new LinkedHashMap<>();
    values.put(treated, read.numbers(treated));
    values.put(outcome, read.numbers(outcome));
    for (String name : confounders) {
      if (read.holdsCategories(name)) {
        values.putAll(indicators(name, read.categories(name)));
      } else {
        values.put(name, read.numbers(name));
      }
    }
    TableBuilder units =
        Table.builder(
            IntStream.range(0, read.size()).mapToObj(at -> "line " + read.lineNumber(at)).toList(),
            List.copyOf(values.keySet()));
    List<double[]> byColumn = List.copyOf(values.values());
    for (int line = 0; line < read.size(); line++) {
      for (int k = 0; k < byColumn.size(); k++) {
        units.add(line, k, byColumn.get(k)[line]);
      }
    }
    List<String> warnings =
        confounders.isEmpty()
            ? List.of(
                "No --confounders were named, so treatment is taken to be random within clusters.")
            : List.of();
    return new ClusterRead(
        units.build(),
        Arrays.stream(labels.index()).mapToObj(labels.names()::get).toList(),
        read.notes().and(new Notes(List.of(), warnings)));
  }

  /** Returns an indicator for each category but the first in alphabetical order. */
  private static Map<String, double[]> indicators(String name, NamedColumns.Labels labels) {
    List<String> levels = labels.names();
    if (levels.size() < 2 || levels.size() > MOST_CATEGORIES) {
      throw new BadInputException(
          "The confounder '%s' has %d categories, but needs from 2 to %d. Merge some, or leave it out."
              .formatted(name, levels.size(), MOST_CATEGORIES));
    }
    Map<String, double[]> indicators = new LinkedHashMap<>();
    for (String level : levels.stream().sorted().skip(1).toList()) {
      int own = levels.indexOf(level);
      indicators.put(
          name + "=" + level,
          Arrays.stream(labels.index())
              .mapToDouble(k -> k < 0 ? Double.NaN : k == own ? 1 : 0)
              .toArray());
    }
    return indicators;
  }
}
