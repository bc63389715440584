package org.rankwise.cli.similarity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.cli.job.Job;
import org.rankwise.cli.options.Choices;
import org.rankwise.fit.Summary;
import org.rankwise.output.CsvLines;
import org.rankwise.output.EstimateWriter;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.SummaryJson;
import org.rankwise.output.report.Chart;
import org.rankwise.output.report.HeatMap;
import org.rankwise.output.report.Opening;
import org.rankwise.output.report.Plot;
import org.rankwise.output.report.Section;
import org.rankwise.similarity.Correction;
import org.rankwise.similarity.Similarities;

/** The tables, the summary and the report of rankwise similarity. */
final class SimilarityResults {
  private static final String MATRIX = "similarity.csv";
  private static final String PAIRS = "pairs.csv";
  private static final String NEIGHBOURS = "neighbours.csv";
  static final List<String> FILES = List.of(MATRIX, PAIRS, NEIGHBOURS);

  /** Beyond this many items the spectra would cost more than a blockwise correction does. */
  private static final int MOST_FOR_SPECTRA = 2500;

  private static final int MOST_PAIRS_SHOWN = 1500;
  private static final int MOST_INTERVALS_SHOWN = 200;
  private static final int MOST_VALUES_SHOWN = 200;

  private final Similarities result;
  private final List<String> names;
  private final DMatrixRMaj matrix;
  private final DMatrixRMaj raw;
  private final double[] spectrum;
  private final double[] rawSpectrum;

  private record Pair(String label, double raw, Summary summary) {}

  SimilarityResults(Similarities result) {
    this.result = result;
    names = result.names();
    matrix = result.matrix();
    raw = result.raw();
    boolean small = names.size() <= MOST_FOR_SPECTRA;
    spectrum = small ? result.eigenvalues() : new double[0];
    rawSpectrum = small ? result.rawEigenvalues() : new double[0];
  }

  void writeTables(ResultFolder folder, int neighbours) {
    int items = names.size();
    folder.write(
        MATRIX,
        out -> {
          CsvLines lines = new CsvLines(out);
          lines.write(Stream.concat(Stream.of(""), names.stream()).toList());
          for (int i = 0; i < items; i++) {
            lines.write(
                List.of(names.get(i)), Arrays.copyOfRange(matrix.data, i * items, (i + 1) * items));
          }
        });
    writePairs(folder, PAIRS, i -> IntStream.range(i + 1, items).toArray());
    writePairs(folder, NEIGHBOURS, i -> result.neighbours(i, neighbours));
  }

  Job.Outcome outcome(long seed, double seconds, Job job) {
    SummaryJson summary =
        new SummaryJson(
                result.method().label(), seed, result.converged(), seconds, result.samples())
            .put("measure", Choices.label(result.measure()))
            .put("items", names.size())
            .put("positive_semidefinite", result.isPositiveSemiDefinite())
            .put("smallest_eigenvalue", last(spectrum))
            .put("raw_smallest_eigenvalue", last(rawSpectrum))
            .put("rank", spectrum.length == 0 ? Double.NaN : (Object) rank());
    // All but the penalty are counts.
    Map<String, Object> tuning = new LinkedHashMap<>();
    result
        .tuning()
        .forEach(
            (name, value) ->
                tuning.put(name, name.equals("lambda") ? (Object) value : value.intValue()));
    summary.put("tuning", tuning);
    List<String> warnings = new ArrayList<>(job.reworded(result.warnings()));
    if (!result.isPositiveSemiDefinite()) {
      warnings.add(
          "The result is not positive semi-definite. If it is to serve as a kernel or a covariance, add --final-pass.");
    }
    List<Pair> pairs = shownPairs();
    return Job.Outcome.of(
        summary, opening(), List.of(matrices(), changes(pairs), intervals(pairs)), warnings);
  }

  private void writePairs(ResultFolder folder, String file, IntFunction<int[]> partners) {
    folder.write(
        file,
        out -> {
          CsvLines lines = new CsvLines(out);
          lines.write(EstimateWriter.HEADER);
          for (int i = 0; i < names.size(); i++) {
            for (int j : partners.apply(i)) {
              Summary pair = result.summary(i, j);
              lines.write(
                  List.of(names.get(i), names.get(j)),
                  pair.estimate(),
                  pair.sd(),
                  pair.lower(),
                  pair.upper());
            }
          }
        });
  }

  private Opening opening() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Method",
        result.method().label()
            + result.tuning().entrySet().stream()
                .map(
                    detail ->
                        ", " + detail.getKey().replace('_', ' ') + " " + shown(detail.getValue()))
                .collect(Collectors.joining()));
    facts.put("Data", names.size() + " items, " + Choices.label(result.measure()));
    if (rawSpectrum.length > 0) {
      facts.put(
          "Smallest eigenvalue",
          shown(last(cleaned(rawSpectrum)))
              + " before, "
              + shown(last(cleaned(spectrum)))
              + " after");
    }
    List<String> steps = new ArrayList<>();
    if (!result.converged()) {
      steps.add(
          result.samples().isPresent()
              ? "The chains do not agree yet. The warning on convergence says what to try."
              : "Raise --max-iterations.");
    }
    if (result.samples().isEmpty() && result.method() != Correction.Method.PAIRWISE) {
      steps.add(
          "If you have the vectors, --method model is usually more accurate and gives intervals.");
    }
    return new Opening(
        result.converged(),
        (result.converged() ? "The matrix is " : "The run did not converge; the matrix is ")
            + (result.isPositiveSemiDefinite() ? "" : "not ")
            + "positive semi-definite",
        facts,
        steps);
  }

  private Section matrices() {
    DMatrixRMaj offDiagonal = matrix.copy();
    IntStream.range(0, names.size()).forEach(i -> offDiagonal.set(i, i, Double.NaN));
    return new Section(
        "Similarities",
        "Every pair, with the items in the order of the file.",
        names.size() < 2
            ? List.of()
            : List.of(new HeatMap("Estimates", names, names, offDiagonal)));
  }

  private Section changes(List<Pair> pairs) {
    List<Chart> charts = new ArrayList<>();
    List<Pair> given = pairs.stream().filter(pair -> !Double.isNaN(pair.raw)).toList();
    if (!given.isEmpty()) {
      double[] before = given.stream().mapToDouble(Pair::raw).toArray();
      double[] ends = {
        Arrays.stream(before).min().orElseThrow(), Arrays.stream(before).max().orElseThrow()
      };
      charts.add(
          new Plot("Estimates against raw similarities", "raw", "estimate")
              .points(
                  "pairs",
                  before,
                  given.stream().mapToDouble(pair -> pair.summary.estimate()).toArray(),
                  given.stream().map(Pair::label).toList())
              .guide("unchanged", ends, ends));
    }
    if (spectrum.length > 1) {
      // The leading few would flatten the rest.
      int from = spectrum.length / 10;
      int[] places = spread(spectrum.length - from, MOST_VALUES_SHOWN).map(k -> from + k).toArray();
      double[] x = Arrays.stream(places).mapToDouble(k -> k + 1).toArray();
      Plot plot = new Plot("Eigenvalues, without the largest tenth", "place", "eigenvalue");
      if (rawSpectrum.length > 0) {
        plot.line("raw", x, Arrays.stream(places).mapToDouble(k -> rawSpectrum[k]).toArray());
      }
      double[] after = cleaned(spectrum);
      charts.add(
          plot.line("estimate", x, Arrays.stream(places).mapToDouble(k -> after[k]).toArray()));
    }
    return new Section(
        "What changed",
        "A raw similarity is the one given, or that over the features which two items share. No complete vectors could give a negative eigenvalue. At most 1,500 pairs are drawn.",
        charts);
  }

  private Section intervals(List<Pair> pairs) {
    List<Summary> uncertain =
        pairs.stream()
            .map(Pair::summary)
            .filter(summary -> summary.sd() > 0)
            .sorted(Comparator.comparingDouble(Summary::estimate))
            .toList();
    List<Summary> shown =
        spread(uncertain.size(), MOST_INTERVALS_SHOWN).mapToObj(uncertain::get).toList();
    double[] places = IntStream.rangeClosed(1, shown.size()).asDoubleStream().toArray();
    return new Section(
        "Uncertainty",
        "Intervals for what the complete vectors would give, for a sample of the pairs with an incomplete item. Neighbours whose intervals overlap may be in either order.",
        shown.isEmpty()
            ? List.of()
            : List.of(
                new Plot("Estimates and their intervals", "pairs, by estimate", "similarity")
                    .estimates("similarity", places, shown)));
  }

  /** Returns every pair, or evenly spaced ones. */
  private List<Pair> shownPairs() {
    int count = (int) ((long) names.size() * (names.size() - 1) / 2);
    return spread(count, MOST_PAIRS_SHOWN)
        .mapToObj(
            k -> {
              int i = (int) ((1 + Math.sqrt(1 + 8.0 * k)) / 2);
              int j = (int) (k - (long) i * (i - 1) / 2);
              return new Pair(
                  names.get(j) + ", " + names.get(i), raw.get(i, j), result.summary(i, j));
            })
        .toList();
  }

  private long rank() {
    return Arrays.stream(cleaned(spectrum)).filter(value -> value != 0).count();
  }

  /** Returns at most so many of the places from 0 to count - 1, evenly spaced from end to end. */
  private static IntStream spread(int count, int most) {
    return count <= most
        ? IntStream.range(0, count)
        : IntStream.range(0, most).map(k -> (int) ((long) k * (count - 1) / (most - 1)));
  }

  /** Sets the eigenvalues that are rounding error to zero. */
  private static double[] cleaned(double[] eigenvalues) {
    double small = 1e-10 * Arrays.stream(eigenvalues).sum();
    return Arrays.stream(eigenvalues).map(value -> Math.abs(value) <= small ? 0 : value).toArray();
  }

  private static double last(double[] values) {
    return values.length == 0 ? Double.NaN : values[values.length - 1];
  }

  private static String shown(Number number) {
    double value = number.doubleValue();
    return String.format(Locale.ROOT, value == (int) value ? "%.0f" : "%.3g", value);
  }
}
