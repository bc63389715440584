package org.rankwise.output.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;
import org.rankwise.model.Scaling;
import org.rankwise.output.SeenCells;

/** How a sample of the observed cells compares with the fit's predictions of them. */
final class Agreement {
  private static final int MOST_CELLS = 1500;
  private static final int MOST_BLOCKS = 6;
  private static final double[] LEVELS = {0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.99};

  private final DrawFit fit;
  private final Table y;
  private final List<Cell> cells = new ArrayList<>();

  /** {@code covering} is the index of the first level whose interval holds the observation. */
  private record Cell(int row, int column, double observed, double fitted, int covering) {}

  Agreement(DrawFit fit) {
    this.fit = fit;
    // A censored cell holds its limit, which no prediction should match.
    y = new SeenCells(fit).exact();
    Estimates predictions = fit.imputed();
    Rng rng = Rng.stream(0);
    int[] left = {y.observations()};
    // Knuth's selection sampling keeps the cells in row order, in which they are cheapest.
    y.forEach(
        (i, j, value) -> {
          if (rng.nextInt(left[0]--) < MOST_CELLS - cells.size()) {
            cells.add(compare(predictions, i, j, value));
          }
        });
  }

  Section section() {
    if (cells.isEmpty()) {
      return new Section("", "", List.of());
    }
    List<Chart> charts = new ArrayList<>();
    int sets = y.columnSets().count();
    Map<Integer, List<Cell>> byBlock =
        cells.stream()
            .collect(
                Collectors.groupingBy(
                    cell ->
                        y.rowSets().setOf(cell.row()) * sets + y.columnSets().setOf(cell.column()),
                    TreeMap::new,
                    Collectors.toList()));
    if (byBlock.size() > 1 && byBlock.size() <= MOST_BLOCKS) {
      byBlock.forEach(
          (b, own) -> charts.add(scatter(Shown.name(Shown.block(y, b / sets, b % sets)), own)));
    } else {
      charts.add(scatter("Fitted against observed", cells));
    }
    String text =
        (cells.size() < y.observations()
                ? "A random " + Shown.fixed(cells.size(), 0) + " of the "
                : "All ")
            + Shown.fixed(y.observations(), 0)
            + " observations. This is in-sample: the fit has seen these cells, so it will miss new ones by more.";
    if (!fit.isPointEstimate()) {
      charts.add(calibration());
      text +=
          " For the same reason its intervals should cover them at least as often as they claim. That does not show that they cover new cells; less is a sign of misfit.";
    }
    return new Section("Fit to the data", text, charts);
  }

  /** The intervals are nested, so a bisection finds the first that covers. */
  private static Cell compare(Estimates predictions, int row, int column, double observed) {
    int low = 0;
    int high = LEVELS.length;
    double fitted = Double.NaN;
    while (low < high) {
      int middle = (low + high) / 2;
      Summary summary = predictions.summary(row, column, LEVELS[middle]);
      fitted = summary.estimate();
      if (summary.covers(observed)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return new Cell(row, column, observed, fitted, low);
  }

  private Chart scatter(String title, List<Cell> own) {
    boolean standardised = fit.model().scaling() == Scaling.STANDARDIZE;
    ColumnUnits units =
        standardised ? ColumnUnits.of(y, true, true) : ColumnUnits.identity(y.columns());
    double[] fitted =
        own.stream().mapToDouble(cell -> units.toWorking(cell.column(), cell.fitted())).toArray();
    double[] observed =
        own.stream().mapToDouble(cell -> units.toWorking(cell.column(), cell.observed())).toArray();
    double[] ends = {
      Arrays.stream(observed).min().orElseThrow(), Arrays.stream(observed).max().orElseThrow()
    };
    List<String> labels =
        own.stream()
            .map(cell -> y.rowNames().get(cell.row()) + ", " + y.columnNames().get(cell.column()))
            .toList();
    return new Plot(
            title + (standardised ? ", each column standardised" : ""), "observed", "fitted")
        .points("cells", observed, fitted, labels)
        .guide("equal", ends, ends);
  }

  private Chart calibration() {
    double[] claimed = Arrays.stream(LEVELS).map(level -> 100 * level).toArray();
    double[] covered =
        IntStream.range(0, LEVELS.length)
            .mapToDouble(
                k ->
                    100.0
                        * cells.stream().filter(cell -> cell.covering() <= k).count()
                        / cells.size())
            .toArray();
    DoubleUnaryOperator error = percent -> 2 * Math.sqrt(percent * (100 - percent) / cells.size());
    return new Plot(
            "Interval calibration, in-sample", "probability of the interval, %", "cells covered, %")
        .line("covered", claimed, covered)
        .guide("as claimed, ± 2 se", claimed, claimed)
        .band(
            "as claimed, ± 2 se",
            claimed,
            Arrays.stream(claimed)
                .map(percent -> Math.max(0, percent - error.applyAsDouble(percent)))
                .toArray(),
            Arrays.stream(claimed)
                .map(percent -> Math.min(100, percent + error.applyAsDouble(percent)))
                .toArray());
  }
}
