package org.rankwise.similarity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.numerics.definite.Symmetric;

/**
 * The checked, symmetric matrix that a correction starts from.
 *
 * @param matrix NaN for a pair that a given matrix leaves out
 * @param vectors the items' features, if they were given
 */
record RawSimilarities(
    List<String> names,
    DMatrixRMaj matrix,
    Measure measure,
    @Nullable Table vectors,
    List<String> warnings) {
  /** Mirrored entries, or a diagonal and 1, may differ by this share through rounding in a file. */
  private static final double ROUNDING = 1e-5;

  /** The largest order whose square can index an array. */
  private static final int MOST_ITEMS = 46_340;

  /** Beyond this range, products of inner products overflow or vanish. */
  private static final double RANGE = 1e100;

  static RawSimilarities ofVectors(Table vectors, Measure measure) {
    int items = vectors.rows();
    if (items > MOST_ITEMS || (long) items * vectors.columns() > Integer.MAX_VALUE) {
      throw new BadInputException(
          "%d items of %d features are too many for one dense matrix. Split them."
              .formatted(items, vectors.columns()));
    }
    if (vectors.observations() == 0) {
      throw new BadInputException("No feature is observed, so there is nothing to compare.");
    }
    vectors.forEach(
        (i, j, value) -> {
          if (measure == Measure.JACCARD && !(value >= 0 && value < RANGE)) {
            throw new BadInputException(
                "Jaccard similarities cannot take the value %s in %s. Correct it or choose another measure."
                    .formatted(value, place(vectors, i, j)));
          }
        });
    DMatrixRMaj features = vectors.toMatrix();
    DMatrixRMaj matrix = measure.between(features, features);
    List<String> blank = new ArrayList<>();
    for (int i = 0; i < items; i++) {
      if (matrix.get(i, i) == 0) {
        blank.add(vectors.rowNames().get(i));
      }
      matrix.set(i, i, measure.hasUnitDiagonal() ? 1 : matrix.get(i, i));
      for (int j = 0; j < i; j++) {
        matrix.set(j, i, matrix.get(i, j));
      }
    }
    requireRange(matrix);
    List<String> warnings = new ArrayList<>();
    if (!blank.isEmpty()) {
      warnings.add(
          "The observed features of %d of the items give no similarity, being absent or all %s; the first is '%s'. Their raw similarities are 0."
              .formatted(
                  blank.size(), measure == Measure.CORRELATION ? "equal" : "zero", blank.get(0)));
    }
    double[] shared = Symmetric.square(Measure.mask(features)).data;
    long strangers =
        IntStream.range(0, shared.length)
            .filter(k -> shared[k] == 0 && k % items < k / items)
            .count();
    if (strangers > 0) {
      warnings.add(
          "In %d of the pairs the two items share no feature. Their raw similarity is 0."
              .formatted(strangers));
    }
    return new RawSimilarities(vectors.rowNames(), matrix, measure, vectors, warnings);
  }

  /** With no measure stated, a diagonal of ones means cosines and any other inner products. */
  static RawSimilarities ofMatrix(Table given, @Nullable Measure stated) {
    DMatrixRMaj matrix = symmetric(given);
    int items = matrix.numRows;
    IntPredicate isOne = i -> !(Math.abs(matrix.get(i, i) - 1) > ROUNDING);
    Measure measure =
        Objects.requireNonNullElse(
            stated,
            IntStream.range(0, items).allMatch(isOne) ? Measure.COSINE : Measure.INNER_PRODUCT);
    for (int i = 0; i < items; i++) {
      if (measure.hasUnitDiagonal() ? !isOne.test(i) : !(matrix.get(i, i) >= 0)) {
        throw new BadInputException(
            "The similarity of '%s' to itself is %s, but must be %s. Correct it or choose another measure."
                .formatted(
                    given.rowNames().get(i),
                    matrix.get(i, i),
                    measure.hasUnitDiagonal() ? "1" : "a number from 0 up"));
      }
      matrix.set(i, i, measure.hasUnitDiagonal() ? 1 : matrix.get(i, i));
    }
    if (CommonOps_DDRM.trace(matrix) == 0) {
      throw new BadInputException(
          "The diagonal is all zero, as that of distances is. Turn them into similarities first.");
    }
    requireRange(matrix);
    List<String> warnings = new ArrayList<>();
    IntStream.range(0, items)
        .filter(
            i ->
                items > 1
                    && IntStream.range(0, items)
                        .allMatch(j -> i == j || Double.isNaN(matrix.get(i, j))))
        .findFirst()
        .ifPresent(
            i ->
                warnings.add(
                    "Item '%s' has no similarity to any other, so its results mean nothing."
                        .formatted(given.rowNames().get(i))));
    return new RawSimilarities(given.rowNames(), matrix, measure, null, warnings);
  }

  /** Returns a square table as a symmetric matrix. One of each two mirrored cells is enough. */
  static DMatrixRMaj symmetric(Table table) {
    int items = table.rows();
    if (table.columns() != items || items > MOST_ITEMS) {
      throw new BadInputException(
          "A matrix of pairs must be square, with at most %d items, but this one is %d x %d."
              .formatted(MOST_ITEMS, items, table.columns()));
    }
    int[] columnOf = positions(table.rowNames(), table.columnNames());
    DMatrixRMaj given = table.toMatrix();
    double slack = ROUNDING * largest(given);
    DMatrixRMaj matrix = given.createLike();
    for (int i = 0; i < items; i++) {
      for (int j = 0; j <= i; j++) {
        double below = given.get(i, columnOf[j]);
        double above = given.get(j, columnOf[i]);
        if (Math.abs(below - above) > slack) {
          throw new BadInputException(
              "The matrix is not symmetric: %s holds %s, but its mirror holds %s. Correct one, or leave it missing."
                  .formatted(place(table, i, columnOf[j]), below, above));
        }
        double value =
            Double.isNaN(below) ? above : Double.isNaN(above) ? below : below + (above - below) / 2;
        matrix.set(i, j, value);
        matrix.set(j, i, value);
      }
    }
    return matrix;
  }

  /**
   * Returns where each name stands among the others: by name if both hold the same, else by place.
   */
  static int[] positions(List<String> names, List<String> others) {
    Map<String, Integer> places = new HashMap<>();
    others.forEach(name -> places.put(name, places.size()));
    return places.keySet().containsAll(names)
        ? names.stream().mapToInt(name -> places.getOrDefault(name, 0)).toArray()
        : IntStream.range(0, names.size()).toArray();
  }

  boolean hasHoles() {
    return Arrays.stream(matrix.data).anyMatch(Double::isNaN);
  }

  /** Returns the matrix, refusing one with holes. */
  DMatrixRMaj complete() {
    for (int k = 0; k < matrix.data.length; k++) {
      if (Double.isNaN(matrix.data[k])) {
        throw new BadInputException(
            "The similarity of '%s' and '%s' is missing. Fill it in, or choose smcnn, which can do without."
                .formatted(names.get(k / matrix.numCols), names.get(k % matrix.numCols)));
      }
    }
    return matrix;
  }

  private static void requireRange(DMatrixRMaj matrix) {
    double size = largest(matrix);
    if (size > RANGE || (size > 0 && size < 1 / RANGE)) {
      throw new BadInputException(
          "Similarities of size " + size + " are out of range. Rescale the data.");
    }
  }

  private static double largest(DMatrixRMaj matrix) {
    return Arrays.stream(matrix.data).map(Math::abs).filter(size -> size > 0).max().orElse(0);
  }

  private static String place(Table table, int row, int column) {
    return "row '%s', column '%s'"
        .formatted(table.rowNames().get(row), table.columnNames().get(column));
  }
}
