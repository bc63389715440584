package org.rankwise.cli.complete;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.rankwise.cli.fitting.FitJob;
import org.rankwise.cli.job.IntervalText;
import org.rankwise.data.Table;
import org.rankwise.debiased.DebiasedFit;
import org.rankwise.fit.Progress;
import org.rankwise.fit.Summary;
import org.rankwise.mode.Listing;
import org.rankwise.output.EstimateWriter;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.report.Chart;
import org.rankwise.output.report.Plot;
import org.rankwise.output.report.Section;
import org.rankwise.results.writing.FitFiles;

/** The files and the report's sections that a {@link DebiasedFit} adds to rankwise complete. */
record DebiasedResults(
    Table y, List<BlockMean> blocks, Optional<AlphaResults> alphas, double level, int threads) {
  private static final String CELLS = "cells.csv";
  private static final long MOST_LISTED_CELLS = 5_000_000;
  private static final int MOST_DRAWN = 1000;

  /** Adds the sections and any warnings to a job, and returns the files that will be written. */
  List<String> addTo(FitJob job) {
    List<String> files = new ArrayList<>(List.of("row-means.csv", "column-means.csv"));
    List<String> warnings = new ArrayList<>();
    if (listsCells()) {
      files.add(CELLS);
    } else {
      warnings.add(
          "The table is too large for " + CELLS + ". Ask for single cells with --block-mean.");
    }
    if (!blocks.isEmpty()) {
      files.add("block-means.csv");
    }
    for (BlockMean block : blocks) {
      if (Math.min(block.rows().length, block.columns().length)
          > Math.sqrt(Math.max(y.rows(), y.columns()))) {
        warnings.add(
            "The block %s:%s has many rows and many columns. The theory behind its interval needs few of one."
                .formatted(block.rowText(), block.columnText()));
      }
    }
    alphas.ifPresent(
        results -> {
          files.add("alphas.csv");
          results.tests().warnings().forEach(warning -> warnings.add("Alpha test: " + warning));
          job.alsoShow(fit -> results.section());
        });
    job.warn(warnings);
    job.alsoShow(fit -> section((DebiasedFit) fit));
    return files;
  }

  /** Writes the files, and returns the entries that they add to the summary. */
  Map<String, Object> write(DebiasedFit fit, ResultFolder folder) {
    FitFiles.write("row-means", means("row", y.rowNames(), i -> fit.row(i, level)), folder);
    FitFiles.write(
        "column-means", means("column", y.columnNames(), t -> fit.column(t, level)), folder);
    if (listsCells()) {
      folder.write(
          CELLS,
          out -> new EstimateWriter(out, level, threads, Progress.none()).writeAll(fit.cells()));
    }
    if (!blocks.isEmpty()) {
      List<Listing.Line> lines =
          blocks.stream()
              .map(
                  block ->
                      IntervalText.line(
                          List.of(block.rowText(), block.columnText()),
                          fit.block(block.rows(), block.columns(), level)))
              .toList();
      FitFiles.write(
          "block-means",
          new Listing(IntervalText.header(List.of("rows", "columns")), lines),
          folder);
    }
    alphas.ifPresent(results -> FitFiles.write("alphas", results.listing(level), folder));
    return alphas
        .map(results -> Map.<String, Object>of("discoveries", results.discoveries()))
        .orElse(Map.of());
  }

  private boolean listsCells() {
    return (long) y.rows() * y.columns() <= MOST_LISTED_CELLS;
  }

  private static Listing means(String side, List<String> names, IntFunction<Summary> mean) {
    return new Listing(
        IntervalText.header(List.of(side)),
        IntStream.range(0, names.size())
            .mapToObj(k -> IntervalText.line(List.of(names.get(k)), mean.apply(k)))
            .toList());
  }

  private Section section(DebiasedFit fit) {
    Map<String, Summary> columns = drawn(y.columnNames(), t -> fit.column(t, level));
    Map<String, Summary> rows = drawn(y.rowNames(), i -> fit.row(i, level));
    List<String> ranked =
        rows.entrySet().stream()
            .sorted(Map.Entry.comparingByValue(Comparator.comparingDouble(Summary::estimate)))
            .map(Map.Entry::getKey)
            .toList();
    return new Section(
        "Means",
        "The mean of the signal in each column and in each row, over all cells whether observed or not. Bands are confidence intervals.",
        List.of(
            plot("Column means", "column", List.copyOf(columns.keySet()), columns),
            plot("Row means, in rising order", "row", ranked, rows)));
  }

  /** Returns the means by name: all of them, or an evenly spaced sample. */
  private static Map<String, Summary> drawn(List<String> names, IntFunction<Summary> mean) {
    Map<String, Summary> means = new LinkedHashMap<>();
    for (int k = 0; k < names.size(); k += (names.size() + MOST_DRAWN - 1) / MOST_DRAWN) {
      means.put(names.get(k), mean.apply(k));
    }
    return means;
  }

  private static Chart plot(
      String title, String side, List<String> names, Map<String, Summary> means) {
    return new Plot(title, side, "mean")
        .categories(names)
        .estimates(
            "mean",
            IntStream.range(0, names.size()).asDoubleStream().toArray(),
            names.stream().map(means::get).toList());
  }
}
