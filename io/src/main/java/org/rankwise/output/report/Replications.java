package org.rankwise.output.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.core.check.Advice;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.MeanSurface;
import org.rankwise.core.draws.OrderStatistics;
import org.rankwise.core.draws.Summaries;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;

/**
 * Posterior predictive checks. Each draw simulates a sample of the observed cells afresh, and the
 * real and the simulated residuals about that draw's means are summarised alike.
 */
final class Replications {
  private static final int MOST_CELLS = 4000;
  private static final int MOST_COLUMNS = 40;
  private static final int FEWEST_CELLS = 10;
  private static final int FEWEST_DRAWS = 20;
  private static final int QUANTILES = 41;

  private final Model model;
  private final List<Cell> cells = new ArrayList<>();
  private final int width;
  private final List<Shape> real = new ArrayList<>();
  private final List<Shape> simulated = new ArrayList<>();

  /** {@code place} is the column's among those that were sampled. */
  private record Cell(int row, int column, int place, double observed) {}

  /** What is compared, and what it means if the data have more of it than any simulation. */
  enum Statistic {
    SPREAD("spread", "the data vary more than the likelihood allows"),
    TAILS("tail weight", "there are outliers; " + Advice.HEAVY_TAILS),
    SKEW("skewness", "a transformation, such as the logarithm, may help"),
    DEPENDENCE("dependence between columns", "factors are missing; try a higher rank"),
    ZEROS("number of zeros", "the likelihood gives too few");

    private final String label;
    private final String meaning;

    Statistic(String label, String meaning) {
      this.label = label;
      this.meaning = meaning;
    }
  }

  private record Shape(double[] quantiles, Map<Statistic, Double> statistics) {}

  Replications(DrawFit fit) {
    model = fit.model();
    width = sample(model.responses());
    List<Draw> draws = fit.fullDraws();
    if (cells.size() < FEWEST_CELLS || draws.size() < FEWEST_DRAWS) {
      return;
    }
    MeanSurface surface = MeanSurface.of(model);
    Table y = model.responses();
    TableBuilder chosen = Table.builder(y.rowNames(), y.columnNames()).allowRepeats();
    cells.forEach(cell -> chosen.add(cell.row, cell.column, cell.observed));
    Cells places = new Cells(chosen.build());
    Rng rng = Rng.stream(0, 1);
    double[][] expected = new double[draws.size()][cells.size()];
    double[][] copies = new double[draws.size()][cells.size()];
    for (int s = 0; s < draws.size(); s++) {
      Draw draw = draws.get(s);
      double[] means = surface.atCells(draw, places);
      for (int n = 0; n < cells.size(); n++) {
        Cell cell = cells.get(n);
        double mean = means[n];
        Likelihood own = draw.likelihood(model, cell.row, cell.column, Double.NaN);
        double variance = draw.variance(model.responses(), cell.row, cell.column);
        double value = own.sample(mean, variance, rng);
        expected[s][n] = own.expectation(mean, variance);
        copies[s][n] =
            model.likelihood() instanceof CellLikelihood seen
                ? seen.recorded(cell.row, cell.column, value)
                : value;
      }
    }
    double[] observed = cells.stream().mapToDouble(Cell::observed).toArray();
    double[] scales = scales(copies, expected);
    for (int s = 0; s < draws.size(); s++) {
      real.add(shape(observed, expected[s], scales));
      simulated.add(shape(copies[s], expected[s], scales));
    }
  }

  /**
   * Returns the share of the simulations with more of a statistic than the data; ties count half.
   */
  double share(Statistic statistic) {
    return IntStream.range(0, real.size())
        .mapToDouble(
            s ->
                (1
                        + Math.signum(
                            value(simulated.get(s), statistic) - value(real.get(s), statistic)))
                    / 2)
        .average()
        .orElse(Double.NaN);
  }

  Section section() {
    if (real.isEmpty()) {
      return new Section("", "", List.of());
    }
    // Measurements that happen to hold a zero say nothing by it.
    double zeros = value(real.get(0), Statistic.ZEROS);
    List<Statistic> shown =
        Stream.of(Statistic.values())
            .filter(any -> any != Statistic.ZEROS || zeros > 0.05 * cells.size() || hasZeros())
            .filter(any -> any != Statistic.DEPENDENCE || width > 1)
            .toList();
    String misfits =
        shown.stream()
            .filter(any -> share(any) == 0 || share(any) == 1)
            .map(
                any ->
                    " The data's "
                        + any.label
                        + (share(any) == 0
                            ? " is above that of every copy"
                            : " is below that of every copy")
                        + (share(any) == 0 || any == Statistic.SKEW ? ": " + any.meaning : "")
                        + ".")
            .collect(Collectors.joining());
    Plot shares =
        new Plot("Copies with more than the data", "", "% of copies")
            .categories(shown.stream().map(any -> any.name().toLowerCase(Locale.ROOT)).toList())
            .bars(
                "copies",
                Plot.places(0, shown.size()),
                shown.stream().mapToDouble(any -> 100 * share(any)).toArray());
    return new Section(
        "Posterior predictive checks",
        "Each of %d draws simulated a copy of %s observed cells. If the model is right, the data's residuals look like those of a copy: the line stays in the band, and no bar is at 0 or 100."
                .formatted(real.size(), Shown.fixed(cells.size(), 0))
            + (misfits.isEmpty() ? " No statistic is that extreme." : misfits),
        List.of(quantiles(), shares));
  }

  private boolean hasZeros() {
    return simulated.stream().anyMatch(shape -> value(shape, Statistic.ZEROS) > 0);
  }

  private Plot quantiles() {
    List<Summary> copies = summaries(simulated);
    double[] x = copies.stream().mapToDouble(Summary::estimate).toArray();
    return new Plot("Quantiles of the residuals, each column in its own unit", "copies", "data")
        .line("data", x, summaries(real).stream().mapToDouble(Summary::estimate).toArray())
        .guide("95% of copies", x, x)
        .band(
            "95% of copies",
            x,
            copies.stream().mapToDouble(Summary::lower).toArray(),
            copies.stream().mapToDouble(Summary::upper).toArray());
  }

  private static List<Summary> summaries(List<Shape> shapes) {
    return IntStream.range(0, QUANTILES)
        .mapToObj(
            q ->
                Summaries.of(
                    shapes.stream().mapToDouble(shape -> shape.quantiles[q]).toArray(), 0.95))
        .toList();
  }

  /** Takes the fullest columns of random rows, and returns the number of those columns. */
  private int sample(Table y) {
    int[] counts = new int[y.columns()];
    y.forEach((i, j, value) -> counts[j]++);
    Rng rng = Rng.stream(0);
    int[] chosen =
        Arrays.stream(rng.permutation(y.columns()))
            .boxed()
            .sorted(Comparator.comparingInt(j -> -counts[j]))
            .limit(MOST_COLUMNS)
            .mapToInt(Integer::intValue)
            .toArray();
    int[] places = new int[y.columns()];
    Arrays.fill(places, -1);
    IntStream.range(0, chosen.length).forEach(place -> places[chosen[place]] = place);
    double share = (double) MOST_CELLS / Arrays.stream(chosen).map(j -> counts[j]).sum();
    int[] order = rng.permutation(y.rows());
    y.forEach(
        (i, j, value) -> {
          if (places[j] >= 0 && order[i] < share * y.rows()) {
            cells.add(new Cell(i, j, places[j], value));
          }
        });
    return chosen.length;
  }

  /** Each column's unit is the root mean square of its simulated residuals. */
  private double[] scales(double[][] copies, double[][] expected) {
    double[] squares = new double[width];
    int[] counts = new int[width];
    for (int s = 0; s < copies.length; s++) {
      for (int n = 0; n < cells.size(); n++) {
        double residual = copies[s][n] - expected[s][n];
        squares[cells.get(n).place] += residual * residual;
        counts[cells.get(n).place]++;
      }
    }
    Arrays.setAll(squares, j -> squares[j] > 0 ? Math.sqrt(squares[j] / counts[j]) : 1);
    return squares;
  }

  private Shape shape(double[] values, double[] expected, double[] scales) {
    int count = values.length;
    double[] z = new double[count];
    int[] places = new int[count];
    double[] moments = new double[3];
    double[] products = new double[width * width];
    double zeros = 0;
    for (int n = 0, first = 0; n < count; n++) {
      Cell cell = cells.get(n);
      z[n] = (values[n] - expected[n]) / scales[cell.place];
      double square = z[n] * z[n];
      moments[0] += square;
      moments[1] += square * z[n];
      moments[2] += square * square;
      zeros += values[n] == 0 ? 1 : 0;
      first = cells.get(first).row == cell.row ? first : n;
      places[n] = cell.place;
      for (int m = first; m < n && places[m] != places[n]; m++) {
        products[places[n] * width + places[m]] += z[m] * z[n];
      }
    }
    Arrays.setAll(moments, k -> moments[k] / count);
    OrderStatistics sorted = new OrderStatistics(z);
    // Places at even logits put as many points in the tails as in the middle.
    double[] quantiles = new double[QUANTILES];
    Arrays.setAll(
        quantiles,
        q -> sorted.at((int) (count / (1 + Math.pow(2.0 * count, 1 - 2.0 * q / (QUANTILES - 1))))));
    double variance = Math.max(moments[0], 1e-100);
    return new Shape(
        quantiles,
        Map.of(
            Statistic.SPREAD, moments[0],
            Statistic.SKEW, moments[1] / Math.pow(variance, 1.5),
            Statistic.TAILS, moments[2] / (variance * variance),
            Statistic.DEPENDENCE, Matrices.dot(products, products) / (variance * variance),
            Statistic.ZEROS, zeros));
  }

  private static double value(Shape shape, Statistic statistic) {
    return shape.statistics.getOrDefault(statistic, Double.NaN);
  }
}
