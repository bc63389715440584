package org.rankwise.missingness;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.numerics.glm.HoleRegression;
import org.rankwise.numerics.glm.Logistic;

/**
 * The probability P that each cell of a table is observed. Weighting an observed cell by 1 / P
 * makes it stand for the cells like it that were missed. {@link OneBitCompletion} estimates P from
 * the pattern of holes alone. Immutable.
 */
public final class Propensities {
  /** The precision of a normal prior with an sd of 10 for each standardised feature. */
  private static final double RIDGE = 0.01;

  private final Table y;
  private final CellValue probability;
  private final Map<String, Double> tuning;
  private final List<String> warnings;

  /** A number for each cell. */
  @FunctionalInterface
  interface CellValue {
    double at(int row, int column);
  }

  /**
   * A number worked out from one observation, such as the observation itself or a squared error.
   */
  @FunctionalInterface
  public interface CellScore {
    /** Takes zero-based indices. */
    double of(int row, int column, double observed);
  }

  Propensities(Table y, CellValue probability, Map<String, Double> tuning, List<String> warnings) {
    this.y = y;
    this.probability = probability;
    this.tuning = Collections.unmodifiableMap(new TreeMap<>(tuning));
    this.warnings = List.copyOf(warnings);
  }

  /** Takes known probabilities, paired with the cells by position. Each observed cell needs one. */
  public static Propensities given(Table y, Table probabilities) {
    if (probabilities.rows() != y.rows() || probabilities.columns() != y.columns()) {
      throw new BadInputException(
          "The propensities are %d x %d but the responses are %d x %d. Give both the same shape."
              .formatted(probabilities.rows(), probabilities.columns(), y.rows(), y.columns()));
    }
    y.forEach(
        (i, j, value) -> {
          double given = probabilities.get(i, j);
          if (!(given > 0 && given <= 1)) {
            throw new BadInputException(
                "The propensity of row '%s', column '%s' is %s. Give each observed cell a probability above 0 and at most 1."
                    .formatted(
                        y.rowNames().get(i),
                        y.columnNames().get(j),
                        Double.isNaN(given) ? "missing" : String.valueOf(given)));
          }
        });
    return new Propensities(y, probabilities::get, Map.of(), List.of());
  }

  /**
   * Fits logit P = c + u'a + v'b over all cells, where u describes the cell's row and v its column.
   * Each table has a row of features for each row, or column, of {@code y}, in order. One may be
   * null.
   */
  public static Propensities logistic(
      Table y, @Nullable Table rowFeatures, @Nullable Table columnFeatures) {
    DMatrixRMaj byRow = standardised(rowFeatures, y.rows(), "row");
    DMatrixRMaj byColumn = standardised(columnFeatures, y.columns(), "column");
    Masks.requireVisitable(y);
    HoleRegression holes = new HoleRegression(y, byRow, byColumn);
    Logistic fit = Logistic.fit(holes, Matrices.filled(holes.width(), 1, RIDGE).data);
    return new Propensities(
        y,
        (i, j) -> holes.probability(fit, i, j),
        Map.of(),
        fit.converged()
            ? List.of()
            : List.of("The logistic regression of the propensities did not converge."));
  }

  /**
   * Estimates P(seen | value) = P(value | seen) P(seen) / P(value) for ratings on a few levels.
   * P(value) comes from a uniform sample of cells, with half an observation added at each level. A
   * missing cell, whose value is unknown, gets P(seen).
   */
  public static Propensities naiveBayes(Table y, Table uniformSample) {
    Map<Double, Integer> seen = levels(y);
    Map<Double, Integer> sampled = levels(uniformSample);
    double cells = (double) y.rows() * y.columns();
    int shared =
        seen.entrySet().stream()
            .filter(level -> sampled.containsKey(level.getKey()))
            .mapToInt(Map.Entry::getValue)
            .sum();
    if (2 * shared < y.observations()) {
      throw new BadInputException(
          "Naive Bayes needs ratings on a few levels, but most observed values are not in the uniform sample. Give a larger sample, or estimate the propensities in another way.");
    }
    double total = uniformSample.observations() + 0.5 * seen.size();
    return new Propensities(
        y,
        (i, j) -> {
          double value = y.get(i, j) + 0.0;
          Integer count = seen.get(value);
          return count == null
              ? Math.min(1, y.observations() / cells)
              : Math.min(1, count / cells * total / (sampled.getOrDefault(value, 0) + 0.5));
        },
        Map.of(),
        List.of());
  }

  /** Returns P at a cell; NaN at a missing cell for which none was given. */
  public double at(int row, int column) {
    return probability.at(
        Objects.checkIndex(row, y.rows()), Objects.checkIndex(column, y.columns()));
  }

  /** Returns P at every cell, under the table's names. */
  public Table table() {
    TableBuilder all = y.blank();
    for (int i = 0; i < y.rows(); i++) {
      for (int j = 0; j < y.columns(); j++) {
        all.add(i, j, at(i, j));
      }
    }
    return all.build();
  }

  /** Returns 1 / P at the observed cells, on the scale of {@link CellWeights#effective}. */
  public Table weights() {
    return CellWeights.effective(y, CellWeights.atCells(y, (i, j) -> 1 / at(i, j)));
  }

  /**
   * Returns the inverse propensity estimate of a score's mean over all cells: sum(score / P) /
   * cells.
   */
  public double ips(CellScore score) {
    double[] sum = {0};
    y.forEach((i, j, value) -> sum[0] += score.of(i, j, value) / at(i, j));
    return sum[0] / y.rows() / y.columns();
  }

  /** Returns the self-normalised estimate, sum(score / P) / sum(1 / P), which varies less. */
  public double snips(CellScore score) {
    return ips(score) / ips((i, j, value) -> 1);
  }

  /** Returns what the estimator was given or chose, such as "radius". */
  public Map<String, Double> tuning() {
    return tuning;
  }

  /** Returns what the user should know, such as that a solver did not converge. */
  public List<String> warnings() {
    return warnings;
  }

  private static Map<Double, Integer> levels(Table table) {
    Map<Double, Integer> counts = new HashMap<>();
    // Adding zero makes -0.0 and 0.0 one level.
    table.forEach((i, j, value) -> counts.merge(value + 0.0, 1, Integer::sum));
    return counts;
  }

  private static DMatrixRMaj standardised(@Nullable Table features, int count, String side) {
    if (features == null) {
      return new DMatrixRMaj(count, 0);
    }
    if (features.rows() != count || features.observations() != (long) count * features.columns()) {
      throw new BadInputException(
          "The %s features must have no holes and %d rows, one for each %s, but have %d values in %d rows."
              .formatted(side, count, side, features.observations(), features.rows()));
    }
    ColumnUnits units = ColumnUnits.of(features, true, true);
    DMatrixRMaj matrix = features.toMatrix();
    Arrays.setAll(matrix.data, k -> units.toWorking(k % matrix.numCols, matrix.data[k]));
    return matrix;
  }
}
