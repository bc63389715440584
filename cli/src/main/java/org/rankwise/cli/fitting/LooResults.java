package org.rankwise.cli.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.rankwise.compare.Loo;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.Posterior;
import org.rankwise.output.CsvLines;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.report.Chart;
import org.rankwise.output.report.Plot;
import org.rankwise.output.report.Section;

/** What --loo adds to the results: a table of cells, entries of the summary, and a section. */
final class LooResults {
  static final String FILE = "loo.csv";

  private static final int MOST_POINTS = 1500;

  /** A smaller gap in elpd matters little, and its standard error is not to be trusted. */
  private static final double SMALL_GAP = 4;

  private final FitJob job;
  private final List<EarlierLoo> earlier = new ArrayList<>();
  private final List<String> sentences = new ArrayList<>();
  private final List<Chart> charts = new ArrayList<>();

  LooResults(FitJob job) {
    this.job = job;
  }

  void compareWith(EarlierLoo other) {
    earlier.add(other);
  }

  Map<String, Object> write(Fit fit, ResultFolder folder, Progress progress) {
    Loo loo = Loo.of((Posterior) fit, job.threads(), progress);
    Table y = fit.model().responses();
    folder.write(FILE, out -> writeCells(new CsvLines(out), loo, y));
    job.warn(loo.warnings());
    tell(
        String.format(
            Locale.ROOT,
            "Leave-one-out elpd %.1f (standard error %.1f), with %.1f effective parameters; by WAIC %.1f.",
            loo.elpd().estimate(),
            loo.elpd().standardError(),
            loo.effectiveParameters().estimate(),
            loo.waic().estimate()));
    Map<String, Object> entries = new LinkedHashMap<>();
    put(entries, "elpd_loo", loo.elpd());
    put(entries, "p_loo", loo.effectiveParameters());
    put(entries, "elpd_waic", loo.waic());
    put(entries, "p_waic", loo.waicParameters());
    entries.put("observations", loo.observations());
    entries.put("draws", loo.draws());
    entries.put("pareto_k_limit", loo.largestReliableK());
    entries.put("unreliable", loo.unreliable());
    charts.add(shapes(loo, y));
    entries.put("comparisons", earlier.stream().map(other -> compare(loo, other)).toList());
    return Map.of("loo", entries);
  }

  Section section() {
    return new Section(
        "Leave-one-out",
        "The elpd adds up the log density of each cell when it is predicted from all the others; higher is better. A cell above the line has an unreliable score. "
            + String.join(" ", sentences),
        charts);
  }

  private Map<String, Object> compare(Loo loo, EarlierLoo other) {
    Loo.Difference gap = loo.minus(other.scores());
    double error =
        gap.rowStandardError() > gap.standardError() ? gap.rowStandardError() : gap.standardError();
    boolean clear = Math.abs(gap.estimate()) > Math.max(SMALL_GAP, 2 * error);
    tell(
        String.format(
            Locale.ROOT,
            "Against %s the difference is %+.1f (standard error %.1f): %s.",
            other.name(),
            gap.estimate(),
            error,
            clear
                ? (gap.estimate() > 0 ? "this fit predicts better" : "that fit predicts better")
                : "neither is clearly better"));
    if (other.unreliable() > 0) {
      job.warn(
          List.of(
              "Pareto k marks %d of the scores in %s as unreliable, which tends to flatter that fit."
                  .formatted(other.unreliable(), other.name())));
    }
    double[] gaps = new double[loo.observations()];
    Arrays.setAll(gaps, n -> loo.point(n).elpd() - other.scores()[n]);
    Arrays.sort(gaps);
    Arrays.parallelPrefix(gaps, Double::sum);
    int count = Math.min(gaps.length, MOST_POINTS);
    int[] places =
        IntStream.rangeClosed(1, count).map(k -> (int) ((long) k * gaps.length / count)).toArray();
    charts.add(
        new Plot(
                "Lead over " + other.name() + ", from the worst cell to the best",
                "cells",
                "running difference in elpd")
            .line(
                "lead",
                Arrays.stream(places).asDoubleStream().toArray(),
                Arrays.stream(places).mapToDouble(place -> gaps[place - 1]).toArray())
            .guide("level", new double[] {0, gaps.length}, new double[2]));
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("against", other.name());
    entry.put("elpd_difference", gap.estimate());
    entry.put("se", gap.standardError());
    entry.put("se_by_row", gap.rowStandardError());
    entry.put("unreliable", other.unreliable());
    return entry;
  }

  private static void writeCells(CsvLines lines, Loo loo, Table y) {
    lines.write(
        List.of(
            "row",
            "column",
            "observed",
            "elpd_loo",
            "p_loo",
            "elpd_waic",
            "p_waic",
            "pareto_k",
            "n_eff",
            "reliable"));
    int[] next = {0};
    y.forEach(
        (i, j, value) -> {
          Loo.Point point = loo.point(next[0]++);
          lines.write(
              List.of(y.rowNames().get(i), y.columnNames().get(j)),
              value,
              point.elpd(),
              point.fitted() - point.elpd(),
              point.waic(),
              point.fitted() - point.waic(),
              Double.isFinite(point.paretoK()) ? point.paretoK() : Double.NaN,
              point.effectiveDraws(),
              point.paretoK() <= loo.largestReliableK() ? 1 : 0);
        });
  }

  /** Of each run of cells the one with the largest k is drawn. */
  private static Plot shapes(Loo loo, Table y) {
    int run = (loo.observations() + MOST_POINTS - 1) / MOST_POINTS;
    int count = (loo.observations() + run - 1) / run;
    double[] places = new double[count];
    double[] shapes = new double[count];
    String[] labels = new String[count];
    int[] next = {0};
    y.forEach(
        (i, j, value) -> {
          int n = next[0]++;
          double k = loo.point(n).paretoK();
          if (n % run == 0 || k > shapes[n / run]) {
            places[n / run] = n + 1;
            shapes[n / run] = k;
            labels[n / run] = y.rowNames().get(i) + ", " + y.columnNames().get(j);
          }
        });
    double limit = loo.largestReliableK();
    return new Plot(
            run == 1 ? "Pareto k" : "Pareto k, the largest of each " + run + " cells", "cell", "k")
        .points("cells", places, shapes, List.of(labels))
        .guide("limit", new double[] {1, loo.observations()}, new double[] {limit, limit});
  }

  private static void put(Map<String, Object> entries, String name, Loo.Total total) {
    entries.put(name, total.estimate());
    entries.put("se_" + name, total.standardError());
  }

  private void tell(String sentence) {
    sentences.add(sentence);
    job.console().say(sentence);
  }
}
