package org.rankwise.cli.panel;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.rankwise.core.check.Wording;
import org.rankwise.data.Table;
import org.rankwise.fit.Summary;
import org.rankwise.input.tables.PanelRead;
import org.rankwise.mode.Listing;
import org.rankwise.output.report.Chart;
import org.rankwise.output.report.Mixing;
import org.rankwise.output.report.Opening;
import org.rankwise.output.report.Plot;
import org.rankwise.output.report.Section;
import org.rankwise.panel.PanelFit;
import org.rankwise.panel.Placebos;

/** The verdict and the pictures of a panel's report. */
final class PanelReport {
  private static final int UNITS_DRAWN = 6;

  private final PanelResults results;
  private final PanelColumns columns;
  private final PanelRead read;
  private final String sinceAdoption;

  PanelReport(PanelResults results, PanelColumns columns, PanelRead read) {
    this.results = results;
    this.columns = columns;
    this.read = read;
    sinceAdoption = read.dateUnit().orElse("time") + " since adoption";
  }

  Opening verdict() {
    PanelFit fit = results.fit();
    Map<String, String> facts = new LinkedHashMap<>();
    List<String> units = results.byUnit().stream().map(PanelFit.Effect::label).toList();
    facts.put(
        "Averaged over",
        results.treatedCells()
            + (results.treatedCells() == 1 ? " treated outcome of " : " treated outcomes of ")
            + Wording.listed(units));
    Table outcomes = read.outcomes();
    facts.put(
        "Panel",
        outcomes.rows()
            + " units, "
            + outcomes.columns()
            + " periods, "
            + outcomes.observations()
            + " outcomes");
    facts.put(
        "Method",
        fit.method()
            + (fit.rank() == 0 ? "" : ", rank " + fit.rank())
            + (fit.converged() ? ", converged" : ", not converged")
            + fit.samples()
                .filter(run -> !Double.isNaN(run.maxRhat()))
                .map(
                    run ->
                        String.format(
                            Locale.ROOT,
                            " (%d draws a chain, R-hat at most %.3f, bulk ESS at least %.0f)",
                            run.iterations(),
                            run.maxRhat(),
                            run.minEssBulk()))
                .orElse(""));
    results.placebos().ifPresent(placebos -> describe(placebos, facts));
    return new Opening(
        fit.converged(),
        (fit.converged() ? "" : "Not converged. ")
            + "Average effect on "
            + columns.outcome
            + ": "
            + interval(results.att()),
        facts,
        List.of());
  }

  List<Section> sections() {
    List<Section> sections =
        new ArrayList<>(List.of(paths(), effects(), placebos(), penaltyPath()));
    results
        .fit()
        .samples()
        .ifPresent(
            samples -> sections.add(samples.converged() ? sections.size() : 0, Mixing.of(samples)));
    return sections;
  }

  private void describe(Placebos placebos, Map<String, String> facts) {
    List<Summary> effects = placebos.inSpace().stream().map(Placebos.Placebo::effect).toList();
    if (!effects.isEmpty()) {
      long covering = effects.stream().filter(effect -> effect.covers(0)).count();
      facts.put(
          "Placebos in space",
          "p = "
              + rounded(placebos.pValue(), 2)
              + " among "
              + effects.size()
              + (Double.isNaN(results.att().lower())
                  ? ""
                  : "; " + covering + " of their intervals cover zero"));
    }
    placebos
        .inTime()
        .ifPresent(
            placebo ->
                facts.put(
                    "Placebo in time",
                    interval(placebo.effect())
                        + ", with adoption "
                        + placebo.periodsEarly()
                        + (placebo.periodsEarly() == 1 ? " period early" : " periods early")));
  }

  private Section paths() {
    List<Chart> charts = new ArrayList<>();
    List<PanelFit.Effect> events = results.byEventTime();
    if (results.byUnit().size() > 1) {
      double[] x = each(events, PanelFit.Effect::time);
      List<Summary> untreated = events.stream().map(PanelReport::untreated).toList();
      charts.add(
          new Plot("Mean of the treated units", sinceAdoption, columns.outcome)
              .estimates("counterfactual", x, untreated)
              .line("observed", x, each(events, PanelFit.Effect::observed))
              .mark("adoption", 0));
    }
    results.byUnit().stream()
        .limit(UNITS_DRAWN - charts.size())
        .map(this::path)
        .forEach(charts::add);
    return new Section(
        "The treated against their counterfactual",
        "The counterfactual is the outcome that would have been seen without treatment."
            + (results.fit().samples().isPresent()
                ? " Before adoption it is the forecast of each period from the unit's earlier ones, and the observed line should keep to its band."
                : " Before adoption it is the fit, which follows the observed line more closely than a forecast could.")
            + (results.byUnit().size() >= UNITS_DRAWN
                ? " The first few units are drawn; counterfactual.csv has them all."
                : ""),
        charts);
  }

  private Chart path(PanelFit.Effect unit) {
    List<PanelFit.Cell> cells =
        results.paths().stream().filter(cell -> cell.unit().equals(unit.label())).toList();
    Plot plot = new Plot(unit.label(), columns.time, columns.outcome);
    ToDoubleFunction<PanelFit.Cell> place = PanelFit.Cell::time;
    if (read.dateUnit().isPresent()) {
      List<String> dates = read.outcomes().columnNames();
      plot.categories(dates);
      place = cell -> dates.indexOf(cell.period());
    }
    double[] x = each(cells, place);
    return plot.estimates(
            "counterfactual", x, cells.stream().map(PanelFit.Cell::untreated).toList())
        .line("observed", x, each(cells, PanelFit.Cell::observed))
        .mark(
            "adoption",
            place.applyAsDouble(
                cells.stream().filter(PanelFit.Cell::treated).findFirst().orElseThrow()));
  }

  private Section effects() {
    List<PanelFit.Effect> events = results.byEventTime();
    List<Chart> charts = new ArrayList<>();
    charts.add(
        effectPlot(
                new Plot("By event time", sinceAdoption, "effect"),
                each(events, PanelFit.Effect::time),
                events.stream().map(PanelFit.Effect::effect).toList())
            .mark("adoption", 0));
    if (results.byUnit().size() > 1) {
      charts.add(
          ranked(
              "By unit",
              results.byUnit(),
              PanelFit.Effect::effect,
              PanelFit.Effect::label,
              "unit"));
    }
    return new Section(
        "Effects",
        "Observed less counterfactual. Under staggered adoption, fewer units lie behind the earliest and latest event times; effects-by-event-time.csv counts them.",
        charts);
  }

  private Section placebos() {
    List<Placebos.Placebo> inSpace = results.placebos().map(Placebos::inSpace).orElse(List.of());
    List<Chart> charts = new ArrayList<>();
    if (!inSpace.isEmpty()) {
      double att = results.att().estimate();
      charts.add(
          ranked(
                  "Placebos in space",
                  inSpace,
                  Placebos.Placebo::effect,
                  placebo -> String.join(", ", placebo.units()),
                  "placebo")
              .line("real estimate", new double[] {1, inSpace.size()}, new double[] {att, att}));
    }
    return new Section(
        "Placebos",
        "The method was run again with never-treated units taken for treated. A real effect stands out from these, and sound intervals mostly cover zero.",
        charts);
  }

  private Section penaltyPath() {
    List<Chart> charts = new ArrayList<>();
    Listing path = results.fit().tables().get("penalty-path");
    if (path != null) {
      double[] lambdas = each(path.lines(), line -> line.numbers().get(0));
      double chosen = results.fit().tuning().getOrDefault("lambda", Double.NaN);
      BiConsumer<String, String> draw =
          (title, column) ->
              charts.add(
                  new Plot(title, "lambda", columns.outcome)
                      .line(
                          title,
                          lambdas,
                          each(
                              path.lines(),
                              line -> line.numbers().get(path.header().indexOf(column))))
                      .mark("chosen", chosen)
                      .logarithmic());
      draw.accept("Held-out RMSE", "held_out_rmse");
      draw.accept("Average effect", "att");
    }
    return new Section(
        "Along the penalty's path",
        "An effect that changes much between penalties of similar held-out error depends on the tuning.",
        charts);
  }

  private static <T> Plot ranked(
      String title,
      List<T> items,
      Function<T, Summary> effect,
      Function<T, String> label,
      String noun) {
    List<T> sorted =
        items.stream()
            .sorted(Comparator.comparingDouble(item -> effect.apply(item).estimate()))
            .toList();
    List<Summary> effects = sorted.stream().map(effect).toList();
    double[] x = IntStream.rangeClosed(1, sorted.size()).asDoubleStream().toArray();
    return new Plot(title, noun + ", from the lowest effect", "effect")
        .band(noun, x, each(effects, Summary::lower), each(effects, Summary::upper))
        .points(noun, x, each(effects, Summary::estimate), sorted.stream().map(label).toList())
        .guide("no effect", new double[] {0, x.length + 1}, new double[2]);
  }

  private static Plot effectPlot(Plot plot, double[] x, List<Summary> effects) {
    return plot.estimates("effect", x, effects)
        .guide("no effect", new double[] {x[0], x[x.length - 1]}, new double[2]);
  }

  private static Summary untreated(PanelFit.Effect group) {
    Summary effect = group.effect();
    double observed = group.observed();
    return new Summary(
        observed - effect.estimate(),
        effect.sd(),
        observed - effect.upper(),
        observed - effect.lower());
  }

  private static <T> double[] each(List<T> items, ToDoubleFunction<T> part) {
    return items.stream().mapToDouble(part).toArray();
  }

  private String interval(Summary summary) {
    return rounded(summary.estimate(), 4)
        + (Double.isNaN(summary.lower())
            ? ""
            : " (%s%% interval %s to %s)"
                .formatted(
                    rounded(100 * results.level(), 6),
                    rounded(summary.lower(), 4),
                    rounded(summary.upper(), 4)));
  }

  private static String rounded(double value, int digits) {
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(value) < 1e9 && Math.abs(value) > 1e-6
        ? rounded.toPlainString()
        : rounded.toString();
  }
}
