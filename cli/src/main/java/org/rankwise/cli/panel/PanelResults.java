package org.rankwise.cli.panel;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.cli.job.IntervalText;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;
import org.rankwise.mode.Listing;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.SummaryJson;
import org.rankwise.panel.PanelFit;
import org.rankwise.panel.Placebos;
import org.rankwise.results.writing.FitFiles;
import org.rankwise.saved.SavedPanelFit;

/** All that the panel command reports of a fit, at one level, and the tables that hold it. */
record PanelResults(
    PanelFit fit,
    double level,
    Summary att,
    List<PanelFit.Effect> byUnit,
    List<PanelFit.Effect> byEventTime,
    List<PanelFit.Cell> paths,
    Optional<Placebos> placebos) {
  static final List<String> FILES =
      List.of(
          "effects-by-unit.csv",
          "effects-by-event-time.csv",
          "effects-by-period.csv",
          "counterfactual.csv",
          "placebos.csv",
          "coefficients.csv",
          "penalty-path.csv",
          "donor-weights.csv",
          "covariates.csv",
          "effects-by-cell.csv",
          ResultFolder.SAVED_FIT);

  static PanelResults of(PanelFit fit, double level, int placebos) {
    return new PanelResults(
        fit,
        level,
        fit.att(level),
        fit.byUnit(level),
        fit.byEventTime(level),
        fit.paths(level),
        placebos == 0 ? Optional.empty() : Optional.of(fit.placebos(placebos, level)));
  }

  int treatedCells() {
    return byUnit.stream().mapToInt(PanelFit.Effect::cells).sum();
  }

  List<String> warnings() {
    return Stream.concat(
            fit.warnings().stream(), placebos.stream().flatMap(found -> found.warnings().stream()))
        .toList();
  }

  SummaryJson summary(long seed) {
    SummaryJson summary =
        new SummaryJson(fit.method(), seed, fit.converged(), fit.seconds(), fit.samples())
            .put("rank", fit.rank())
            .put("att", IntervalText.entries(att))
            .put("treated_units", byUnit.stream().map(PanelFit.Effect::label).toList())
            .put("treated_cells", treatedCells())
            .put("tuning", fit.tuning());
    placebos.ifPresent(
        found -> {
          Map<String, Object> entries = new LinkedHashMap<>();
          entries.put("in_space", found.inSpace().size());
          entries.put("p_value", found.pValue());
          found
              .inTime()
              .ifPresent(placebo -> entries.put("in_time", IntervalText.entries(placebo.effect())));
          summary.put("placebos", entries);
        });
    return summary;
  }

  void write(ResultFolder folder, String outcome) {
    effects(
        folder,
        "effects-by-unit",
        List.of("unit", "periods"),
        byUnit,
        effect -> line(List.of(effect.label()), effect));
    effects(
        folder,
        "effects-by-period",
        List.of("time", "units"),
        fit.byPeriod(level),
        effect -> line(List.of(effect.label()), effect));
    effects(
        folder,
        "effects-by-event-time",
        List.of("event_time", "units"),
        byEventTime,
        effect ->
            IntervalText.lineEndingIn(
                List.of(), effect.effect(), effect.time(), effect.cells(), effect.observed()));
    table(
        folder,
        "counterfactual",
        List.of("unit", "time", "event_time", "treated", "observed"),
        paths.stream()
            .map(
                cell ->
                    IntervalText.lineEndingIn(
                        List.of(cell.unit(), cell.period()),
                        cell.untreated(),
                        cell.eventTime(),
                        cell.treated() ? 1 : 0,
                        cell.observed())));
    placebos.ifPresent(found -> writePlacebos(folder, found));
    Map<String, Summary> slopes = fit.slopes(level);
    if (!slopes.isEmpty()) {
      table(
          folder,
          "coefficients",
          List.of("row", "column"),
          slopes.entrySet().stream()
              .map(
                  slope ->
                      IntervalText.lineEndingIn(
                          List.of(slope.getKey(), outcome), slope.getValue())));
    }
    fit.cellEffects()
        .ifPresent(
            cells -> table(folder, "effects-by-cell", List.of("unit", "time"), lines(cells)));
    fit.tables().forEach((name, listing) -> FitFiles.write(name, listing, folder));
    try {
      SavedPanelFit.save(fit, folder.stage(ResultFolder.SAVED_FIT));
    } catch (IOException failure) {
      throw folder.failure(ResultFolder.SAVED_FIT, failure);
    }
  }

  private static void writePlacebos(ResultFolder folder, Placebos found) {
    table(
        folder,
        "placebos",
        List.of("placebo", "units", "periods_early"),
        Stream.concat(found.inSpace().stream(), found.inTime().stream())
            .map(
                placebo ->
                    IntervalText.lineEndingIn(
                        List.of(
                            placebo.periodsEarly() == 0 ? "space" : "time",
                            String.join("; ", placebo.units())),
                        placebo.effect(),
                        placebo.periodsEarly())));
  }

  private Stream<Listing.Line> lines(Estimates cells) {
    int periods = cells.columnNames().size();
    return IntStream.range(0, cells.rowNames().size() * periods)
        .mapToObj(
            cell ->
                IntervalText.lineEndingIn(
                    List.of(
                        cells.rowNames().get(cell / periods),
                        cells.columnNames().get(cell % periods)),
                    cells.summary(cell / periods, cell % periods, level)));
  }

  private static void effects(
      ResultFolder folder,
      String name,
      List<String> header,
      List<PanelFit.Effect> effects,
      Function<PanelFit.Effect, Listing.Line> line) {
    table(
        folder,
        name,
        Stream.concat(header.stream(), Stream.of("observed")).toList(),
        effects.stream().map(line));
  }

  private static void table(
      ResultFolder folder, String name, List<String> header, Stream<Listing.Line> lines) {
    FitFiles.write(name, new Listing(IntervalText.header(header), lines.toList()), folder);
  }

  private static Listing.Line line(List<String> names, PanelFit.Effect effect) {
    return IntervalText.lineEndingIn(names, effect.effect(), effect.cells(), effect.observed());
  }
}
