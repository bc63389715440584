package org.rankwise.mode.lasso;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.rankwise.core.draws.Lazy;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.DesignMatrix;

/**
 * The data of Y = X C + noise, centred if there is an intercept, with the products that solvers
 * share computed on first use. Callers must not change a matrix that it returns. Thread-safe.
 */
public final class Regression {

  private final Predictors x;
  private final DMatrixRMaj y;
  private final double[] centre;
  private final int[] holes;
  private final Supplier<DMatrixRMaj> cross;
  private final Supplier<ReducedRank> reducedRank;

  private record Predictors(
      DesignMatrix design, Supplier<Gram> gram, double[] centre, boolean intercept) {}

  private Regression(Predictors x, DMatrixRMaj responses) {
    this.x = x;
    y = responses.copy();
    holes = holes(y);
    centre = x.intercept ? centre(y) : new double[y.numCols];
    Arrays.stream(holes).forEach(at -> y.data[at] = 0);
    cross = new Lazy<>(() -> Dense.inner(x.design.matrix(), y));
    reducedRank = new Lazy<>(() -> ReducedRank.of(x.design.spectrum(), y));
  }

  /** Copies the data. NaN marks a missing response. */
  public static Regression of(DMatrixRMaj x, DMatrixRMaj y, boolean intercept) {
    DMatrixRMaj own = x.copy();
    double[] centre = intercept ? centre(own) : new double[x.numCols];
    return new Regression(
        new Predictors(
            DesignMatrix.of(own), new Lazy<>(() -> Gram.ofPredictors(own)), centre, intercept),
        y);
  }

  /** Returns other responses, with NaN in any holes, on the same predictors and their caches. */
  public Regression withResponses(DMatrixRMaj responses) {
    return new Regression(x, responses);
  }

  /** Returns some of the rows, centred afresh. */
  public Regression onRows(int[] rows) {
    return of(Matrices.rows(x(), rows), Matrices.rows(masked(y), rows), x.intercept);
  }

  /** Returns the regression on some of the predictors. */
  public Regression onPredictors(int[] columns) {
    DMatrixRMaj chosen = Matrices.transpose(Matrices.rows(Matrices.transpose(x()), columns));
    return of(chosen, masked(y), x.intercept);
  }

  /** Returns X. */
  public DMatrixRMaj x() {
    return x.design.matrix();
  }

  /** Returns Y, with zero in its holes. */
  public DMatrixRMaj y() {
    return y;
  }

  /** Returns n. */
  public int rows() {
    return y.numRows;
  }

  /** Returns p. */
  public int predictors() {
    return x.design.width();
  }

  /** Returns q. */
  public int responses() {
    return y.numCols;
  }

  /** Returns the number of observed responses. */
  public int cells() {
    return y.getNumElements() - holes.length;
  }

  /** Tells whether no response is missing. */
  public boolean isComplete() {
    return holes.length == 0;
  }

  /** Tells whether the data were centred. */
  public boolean hasIntercept() {
    return x.intercept;
  }

  /** Returns X'X. */
  public Gram gram() {
    return x.gram.get();
  }

  /** Returns X'Y. */
  public DMatrixRMaj cross() {
    return cross.get();
  }

  /** Returns the principal axes of X. */
  public DesignMatrix.Spectrum spectrum() {
    return x.design.spectrum();
  }

  /** Returns the least-squares fits of every rank to {@link #y}. */
  public ReducedRank reducedRank() {
    return reducedRank.get();
  }

  /** Returns a copy of a matrix of Y's shape with NaN in Y's holes. */
  public DMatrixRMaj masked(DMatrixRMaj matrix) {
    DMatrixRMaj masked = matrix.copy();
    Arrays.stream(holes).forEach(at -> masked.data[at] = Double.NaN);
    return masked;
  }

  /** Returns Y less X C and the best intercept, with zero in the holes. */
  public DMatrixRMaj residuals(Solution fit) {
    return withResponses(unexplained(fit)).y;
  }

  /** Returns the sum of the squared {@link #residuals}. */
  public double residualSquares(Solution fit) {
    DMatrixRMaj residuals = residuals(fit);
    return Matrices.dot(residuals, residuals);
  }

  /** Returns the best intercept for these coefficients, for the data as they were given. */
  public double[] intercept(Solution fit) {
    return intercept(fit, level(fit));
  }

  /** Converts an intercept for {@link #x} and {@link #y} to one for the data as they were given. */
  public double[] intercept(Solution fit, double[] level) {
    double[] atCentre = fit.predict(DMatrixRMaj.wrap(1, x.centre.length, x.centre)).data;
    Arrays.setAll(atCentre, j -> centre[j] + level[j] - atCentre[j]);
    return atCentre;
  }

  /** Returns the complete data in which each hole has its fitted value: the E step of EM. */
  public Regression filled(Solution fit) {
    return isComplete() ? this : filled(imputations(fit));
  }

  /**
   * Runs a solver for complete data, within EM if there are holes, which minimises the same
   * objective over the observed cells.
   *
   * @param solver takes complete data and the last solution as a warm start
   */
  public Solution fit(
      Solution start, Accuracy accuracy, BiFunction<Regression, Solution, Solution> solver) {
    if (isComplete()) {
      return solver.apply(this, start);
    }
    double size = NormOps_DDRM.normF(y);
    DMatrixRMaj guess = imputations(start);
    Solution fit = start;
    int iterations = 0;
    for (int round = 1; ; round++) {
      accuracy.checkCancelled();
      fit = solver.apply(filled(guess), fit);
      iterations += Math.max(1, fit.iterations());
      DMatrixRMaj next = imputations(fit);
      CommonOps_DDRM.subtractEquals(guess, next);
      double change = size > 0 ? NormOps_DDRM.normF(guess) / size : 0;
      guess = next;
      boolean settled = change <= accuracy.tolerance();
      if (settled || round >= accuracy.maxIterations()) {
        double step = Math.max(change, fit.stationarity());
        return new Solution(fit.left(), fit.right(), iterations, step, settled && fit.converged());
      }
    }
  }

  private Regression filled(DMatrixRMaj imputations) {
    DMatrixRMaj complete = y.copy();
    for (int h = 0; h < holes.length; h++) {
      complete.data[holes[h]] = imputations.data[h];
    }
    return withResponses(complete);
  }

  private DMatrixRMaj imputations(Solution fit) {
    DMatrixRMaj fitted = fit.predict(x());
    double[] level =
        x.intercept ? centre(masked(CommonOps_DDRM.subtract(y, fitted, null))) : centre;
    DMatrixRMaj values = new DMatrixRMaj(holes.length, 1);
    Arrays.setAll(values.data, h -> fitted.data[holes[h]] + level[holes[h] % y.numCols]);
    return values;
  }

  private double[] level(Solution fit) {
    return x.intercept && !isComplete() ? centre(unexplained(fit)) : new double[y.numCols];
  }

  private DMatrixRMaj unexplained(Solution fit) {
    return masked(CommonOps_DDRM.subtract(y, fit.predict(x()), null));
  }

  private static int[] holes(DMatrixRMaj matrix) {
    IntStream.Builder holes = IntStream.builder();
    for (int at = 0; at < matrix.getNumElements(); at++) {
      if (Double.isNaN(matrix.data[at])) {
        holes.accept(at);
      }
    }
    return holes.build().toArray();
  }

  /** Centres each column's numbers in place, and returns their means. */
  private static double[] centre(DMatrixRMaj matrix) {
    int width = matrix.numCols;
    double[] values = matrix.data;
    // Sums are taken from each column's first number, so that a constant column becomes exactly
    // zero.
    double[] first = new double[width];
    double[] means = new double[width];
    int[] counts = new int[width];
    for (int row = 0; row < matrix.getNumElements(); row += width) {
      for (int j = 0; j < width; j++) {
        double value = values[row + j];
        if (!Double.isNaN(value)) {
          if (counts[j]++ == 0) {
            first[j] = value;
          }
          means[j] += value - first[j];
        }
      }
    }
    Arrays.setAll(means, j -> counts[j] == 0 ? 0 : first[j] + means[j] / counts[j]);
    for (int row = 0; row < matrix.getNumElements(); row += width) {
      for (int j = 0; j < width; j++) {
        values[row + j] -= means[j];
      }
    }
    return means;
  }
}
