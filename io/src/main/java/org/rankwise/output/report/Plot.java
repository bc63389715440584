package org.rankwise.output.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.rankwise.fit.Summary;
import org.rankwise.output.text.Json;

/**
 * Lines, bands, points and bars on two axes. Each method adds to this plot and returns it. Layers
 * with one name share a colour and an entry in the legend. NaN leaves a gap.
 */
public final class Plot implements Chart {
  private final String title;
  private final Map<String, Object> options;
  private final List<Map<String, Object>> layers = new ArrayList<>();

  /** Starts an empty plot. */
  public Plot(String title, String horizontal, String vertical) {
    this.title = title;
    options = Json.object("type", "plot", "xName", horizontal, "yName", vertical);
  }

  /** Adds a line. */
  public Plot line(String name, double[] x, double[] y) {
    return add("line", name, x, y, Map.of());
  }

  /** Adds a shaded band. */
  public Plot band(String name, double[] x, double[] lower, double[] upper) {
    return add("band", name, x, lower, Map.of("upper", Shown.numbers(upper)));
  }

  /** Adds a line of estimates within the band of their intervals, if they have any. */
  public Plot estimates(String name, double[] x, List<Summary> summaries) {
    return band(name, x, each(summaries, Summary::lower), each(summaries, Summary::upper))
        .line(name, x, each(summaries, Summary::estimate));
  }

  /** Adds points, each with a label for its tooltip. */
  public Plot points(String name, double[] x, double[] y, List<String> labels) {
    return add("points", name, x, y, Map.of("labels", Shown.names(labels)));
  }

  /** Adds bars that rise from zero. */
  public Plot bars(String name, double[] x, double[] y) {
    return fromZero().add("bars", name, x, y, Map.of());
  }

  /** Adds a dashed line for reference, such as the diagonal. */
  public Plot guide(String name, double[] x, double[] y) {
    return add("guide", name, x, y, Map.of());
  }

  /** Marks a place on the horizontal axis, such as a chosen penalty or the start of treatment. */
  public Plot mark(String name, double x) {
    return add("mark", name, new double[] {x}, new double[0], Map.of());
  }

  /** Makes the vertical axis reach zero. */
  public Plot fromZero() {
    options.put("fromZero", true);
    return this;
  }

  /** Makes the horizontal axis logarithmic. */
  public Plot logarithmic() {
    options.put("log", true);
    return this;
  }

  /** Labels the places 0, 1, 2 and so on of the horizontal axis, as with dates. */
  public Plot categories(List<String> labels) {
    options.put("categories", Shown.names(labels));
    return this;
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public Map<String, Object> specification() {
    Map<String, Object> specification = new LinkedHashMap<>(options);
    specification.put("layers", layers);
    return specification;
  }

  /** Returns {@code count} places, one apart. */
  static double[] places(int first, int count) {
    return IntStream.range(first, first + count).asDoubleStream().toArray();
  }

  private Plot add(String kind, String name, double[] x, double[] y, Map<String, Object> more) {
    Map<String, Object> layer =
        Json.object(
            "kind", kind, "name", Shown.name(name), "x", Shown.numbers(x), "y", Shown.numbers(y));
    layer.putAll(more);
    layers.add(layer);
    return this;
  }

  private static double[] each(List<Summary> summaries, ToDoubleFunction<Summary> part) {
    return summaries.stream().mapToDouble(part).toArray();
  }
}
