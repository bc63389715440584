package org.rankwise.examples.sparse;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Autoregressive;
import org.rankwise.examples.simulation.Fits;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.fit.Fit;
import org.rankwise.model.Model;
import org.rankwise.model.Models;

/**
 * Data from Y = X C + noise, with what scoring needs.
 *
 * @param covariance that of a row of X
 */
record SparseSample(DMatrixRMaj x, DMatrixRMaj y, DMatrixRMaj truth, DMatrixRMaj covariance) {
  /**
   * Draws predictors with correlation^|j - k|, and unit noise.
   *
   * @param block the top left corner of C, whose other entries are zero
   */
  static SparseSample autoregressive(
      int rows,
      int predictors,
      int responses,
      double correlation,
      DMatrixRMaj block,
      UniformRandomProvider random) {
    DMatrixRMaj x = new Autoregressive(correlation).normals(rows, predictors, random);
    DMatrixRMaj covariance = new DMatrixRMaj(predictors, predictors);
    Arrays.setAll(
        covariance.data, at -> Math.pow(correlation, Math.abs(at / predictors - at % predictors)));
    DMatrixRMaj truth = new DMatrixRMaj(predictors, responses);
    CommonOps_DDRM.insert(block, truth, 0, 0);
    DMatrixRMaj y = Simulate.normals(rows, responses, random);
    CommonOps_DDRM.multAdd(x, truth, y);
    return new SparseSample(x, y, truth, covariance);
  }

  /** Returns the regression with no intercept, on the data as they are. */
  Model model() {
    return Fits.regression(Table.of(x), Table.of(y));
  }

  /** Returns the mean squared error of x'C on new rows, exactly: tr(D' covariance D) / q. */
  double error(Fit fit) {
    DMatrixRMaj gap = CommonOps_DDRM.subtract(fit.term(Models.COEFFICIENTS).mean(), truth, null);
    return meanSignal(gap, covariance);
  }

  static double meanSignal(DMatrixRMaj coefficients, DMatrixRMaj covariance) {
    DMatrixRMaj product = CommonOps_DDRM.mult(covariance, coefficients, null);
    CommonOps_DDRM.elementMult(product, coefficients);
    return CommonOps_DDRM.elementSum(product) / coefficients.numCols;
  }

  /** Returns the error, the rank, and how well the predictors were selected. */
  Map<String, Double> score(Fit fit) {
    DMatrixRMaj estimate = fit.term(Models.COEFFICIENTS).mean();
    BitSet chosen = usedRows(estimate);
    BitSet relevant = usedRows(truth);
    double found = chosen.stream().filter(relevant::get).count();
    return Map.of(
        "mse",
        error(fit),
        "rank",
        (double) fit.rank(Models.COEFFICIENTS),
        "rows",
        (double) chosen.cardinality(),
        "columns",
        (double) usedRows(CommonOps_DDRM.transpose(estimate, null)).cardinality(),
        "sensitivity",
        found / relevant.cardinality(),
        "specificity",
        1 - (chosen.cardinality() - found) / (truth.numRows - relevant.cardinality()),
        "converged",
        fit.converged() ? 1.0 : 0.0);
  }

  private static BitSet usedRows(DMatrixRMaj matrix) {
    BitSet rows = new BitSet();
    IntStream.range(0, matrix.getNumElements())
        .filter(at -> matrix.data[at] != 0)
        .forEach(at -> rows.set(at / matrix.numCols));
    return rows;
  }
}
