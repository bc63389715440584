package org.rankwise.similarity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.mode.lasso.Accuracy;

/**
 * OnMC-S of Yu, Zeng, Mao and Li (2023): a similarity matrix S that takes one item at a time and is
 * positive semi-definite after each. An item's raw similarities v0 are replaced by the nearest v in
 * the range of S with v' S^+ v at most its self-similarity. Earlier entries never change.
 *
 * <p>S is held as L L' with k columns, so an item costs O(n k) plus a few dozen products of O(k^2),
 * and no decomposition. An item that needs correcting adds nothing to k: start from enough complete
 * items to span the data. Not for sharing between threads.
 */
public final class OnlineCorrection {
  /** A share of the self-similarity below this is rounding error, and no new direction. */
  private static final double ROUNDING = 1e-10;

  private final Measure measure;
  private final boolean startConverged;
  private final GrowingGram gram;
  // Row i of S up to its diagonal, and row i of L up to the rank at its arrival.
  private final List<double[]> entries = new ArrayList<>();
  private final List<double[]> factor = new ArrayList<>();

  OnlineCorrection(DMatrixRMaj stored, Measure measure, Accuracy accuracy) {
    this.measure = measure;
    CorrectedMatrix start = NearestValid.to(stored, measure, accuracy);
    startConverged = start.converged();
    Ellipsoid axes = new Ellipsoid(start.matrix());
    gram = new GrowingGram(axes.values());
    for (int i = 0; i < stored.numRows; i++) {
      entries.add(Arrays.copyOf(Matrices.rows(start.matrix(), i, i + 1).data, i + 1));
      factor.add(Matrices.rows(axes.factor(), i, i + 1).data);
    }
  }

  /** Starts from stored items, which may be none. A matrix that is not valid gets OffMC first. */
  public static OnlineCorrection of(DMatrixRMaj stored, Measure measure) {
    DMatrixRMaj checked =
        stored.numRows == 0
            ? new DMatrixRMaj(0, 0)
            : RawSimilarities.ofMatrix(Table.of(stored), measure).complete();
    return new OnlineCorrection(checked, measure, new CorrectionOptions().forSweeps());
  }

  /** Adds an item whose self-similarity is 1. See {@link #add(double[], double)}. */
  public double[] add(double[] raw) {
    if (!measure.hasUnitDiagonal()) {
      throw new BadInputException("For inner products, give the item's product with itself too.");
    }
    return add(raw, 1);
  }

  /**
   * Adds an item, and returns its corrected similarities to the earlier ones.
   *
   * @param raw its similarity to each item so far, in their order of arrival
   * @param self its similarity to itself
   */
  public double[] add(double[] raw, double self) {
    check(raw, self);
    double[] target = new double[rank()];
    for (int i = 0; i < raw.length; i++) {
      GrowingGram.addMultiple(raw[i], factor.get(i), factor.get(i).length, target);
    }
    double[] row = self == 0 ? new double[rank()] : rowOfFactor(target, self);
    double[] corrected = new double[raw.length + 1];
    for (int i = 0; i < raw.length; i++) {
      corrected[i] = measure.bounded(Matrices.dot(factor.get(i), row));
    }
    corrected[raw.length] = self;
    gram.add(row);
    factor.add(row);
    entries.add(corrected);
    return Arrays.copyOf(corrected, raw.length);
  }

  /** Returns the number of items. */
  public int size() {
    return entries.size();
  }

  /** Returns the rank k of the matrix. */
  public int rank() {
    return gram.order();
  }

  /** Returns the similarity of two items, counted from 0. */
  public double get(int first, int second) {
    return entries.get(Math.max(first, second))[Math.min(first, second)];
  }

  /** Returns a copy of the whole matrix. */
  public DMatrixRMaj matrix() {
    DMatrixRMaj matrix = new DMatrixRMaj(size(), size());
    Arrays.setAll(matrix.data, k -> get(k / size(), k % size()));
    return matrix;
  }

  boolean startConverged() {
    return startConverged;
  }

  /** Returns the y of least |L y - v0| with |y|^2 at most c, and any rest of c as a new column. */
  private double[] rowOfFactor(double[] target, double self) {
    double[] free = gram.solve(target);
    double rest = self - Matrices.dot(free, free);
    if (rest > ROUNDING * self) {
      double[] longer = Arrays.copyOf(free, free.length + 1);
      longer[free.length] = Math.sqrt(rest);
      return longer;
    }
    if (rest > -ROUNDING * self) {
      return Arrays.stream(free).map(y -> y * Math.sqrt(self / (self - rest))).toArray();
    }
    return BoundarySearch.solve(gram, target, self);
  }

  private void check(double[] raw, double self) {
    if (raw.length != size()) {
      throw new BadInputException(
          "The new item has %d similarities, but there are %d items. Give one for each."
              .formatted(raw.length, size()));
    }
    for (int i = 0; i < raw.length; i++) {
      if (!Double.isFinite(raw[i])) {
        throw new BadInputException(
            "The similarity to item %d is %s. Give a number: 0 if the two share no feature."
                .formatted(i + 1, raw[i]));
      }
    }
    if (measure.hasUnitDiagonal() ? self != 1 : !(self >= 0 && Double.isFinite(self))) {
      throw new BadInputException(
          "The item's similarity to itself is %s, but must be %s."
              .formatted(self, measure.hasUnitDiagonal() ? "1" : "a number from 0 up"));
    }
  }
}
