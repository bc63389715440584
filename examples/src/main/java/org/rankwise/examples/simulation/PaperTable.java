package org.rankwise.examples.simulation;

import java.util.List;
import java.util.stream.Stream;
import org.rankwise.study.Study;

/** The columns of a paper's table, whose lines are a study's settings. */
public record PaperTable(List<Column> columns) {
  /** One method's figures for one metric. */
  public record Column(String method, String metric) {}

  /** Returns a column for each method under the first metric, then under the next, and so on. */
  public static PaperTable of(List<String> methods, String... metrics) {
    return new PaperTable(
        Stream.of(metrics)
            .flatMap(metric -> methods.stream().map(method -> new Column(method, metric)))
            .toList());
  }

  /** Adds a setting to a study that has the methods, with a published figure for each column. */
  public <D> Study<D> add(
      Study<D> study, String setting, Study.Design<D> design, double... figures) {
    if (figures.length != columns.size()) {
      throw new IllegalArgumentException(setting + " needs a figure for each of " + columns);
    }
    Study<D> longer = study.setting(setting, design);
    for (int k = 0; k < figures.length; k++) {
      longer = longer.published(setting, columns.get(k).method, columns.get(k).metric, figures[k]);
    }
    return longer;
  }
}
