package org.rankwise.recipe;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.rankwise.core.check.Checks;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.recipe.layered.ErrorMoments;

/**
 * The known moments of the errors in recorded predictors W = X M + A, entry by entry, where X is
 * clean, M multiplies it and A is added, in the predictors' original units. Errors are independent
 * between rows, and of the clean predictors and the responses.
 */
public final class Corruption {
  /** Covariances may be asymmetric or indefinite by this share of their size, from rounding. */
  private static final double ROUNDING = 1e-6;

  private final Function<List<String>, ErrorMoments> moments;

  private Corruption(Function<List<String>, ErrorMoments> moments) {
    this.moments = moments;
  }

  /** Values that were recorded are exact, which leaves only holes to correct for. */
  public static Corruption none() {
    return independent(1, 0, 0);
  }

  /** Every predictor has an independent error of this variance added to it. */
  public static Corruption additive(double variance) {
    return independent(1, 0, Checks.positive("The error variance", variance));
  }

  /** Errors with this covariance are added. Its columns name predictors; the others are exact. */
  public static Corruption additive(Table covariance) {
    DMatrixRMaj checked = checked(covariance);
    return new Corruption(
        names -> {
          DMatrixRMaj added = placed(checked, places(covariance, names), names.size());
          return new ErrorMoments(Penalties.equalWeights(names.size()), added.createLike(), added);
        });
  }

  /** Every value is multiplied by an independent factor whose logarithm is N(0, sd^2). */
  public static Corruption logNormal(double sd) {
    double variance = Math.pow(Checks.positive("The sd of the log error", sd), 2);
    return independent(Math.exp(variance / 2), Math.expm1(variance), 0);
  }

  /**
   * Values are multiplied by factors with these means and this covariance, in the order of its
   * columns. Those name predictors; the others are exact.
   */
  public static Corruption multiplicative(double[] means, Table covariance) {
    DMatrixRMaj checked = checked(covariance);
    double[] own = means.clone();
    if (own.length != checked.numRows
        || !Arrays.stream(own).allMatch(mean -> mean != 0 && Double.isFinite(mean))) {
      throw new BadInputException(
          "The error factors need one mean for each column of their covariance, and none may be zero.");
    }
    double[] inverse = Arrays.stream(own).map(mean -> 1 / mean).toArray();
    DMatrixRMaj relative = Matrices.scaleRows(Matrices.scaleColumns(checked, inverse), inverse);
    if (Arrays.stream(relative.data).anyMatch(value -> value == -1)) {
      throw new BadInputException(
          "The product of two error factors has mean zero, so the predictors' covariance cannot be recovered.");
    }
    return new Corruption(
        names -> {
          int[] places = places(covariance, names);
          double[] mean = Penalties.equalWeights(names.size());
          IntStream.range(0, places.length).forEach(k -> mean[places[k]] = own[k]);
          return new ErrorMoments(
              mean,
              placed(relative, places, names.size()),
              new DMatrixRMaj(names.size(), names.size()));
        });
  }

  ErrorMoments moments(List<String> predictors) {
    return moments.apply(predictors);
  }

  private static Corruption independent(double mean, double relative, double added) {
    return new Corruption(
        names -> {
          DMatrixRMaj identity = Matrices.identity(names.size());
          return new ErrorMoments(
              Matrices.filled(names.size(), 1, mean).data,
              Matrices.scaled(identity, relative),
              Matrices.scaled(identity, added));
        });
  }

  private static DMatrixRMaj checked(Table covariance) {
    DMatrixRMaj matrix = covariance.toMatrix();
    double slack = ROUNDING * CommonOps_DDRM.elementMaxAbs(matrix);
    if (matrix.numRows != matrix.numCols
        || MatrixFeatures_DDRM.hasUncountable(matrix)
        || !MatrixFeatures_DDRM.isEquals(matrix, Matrices.transpose(matrix), slack)
        || Dense.eigen(matrix).values()[matrix.numRows - 1] < -slack * matrix.numRows) {
      throw new BadInputException(
          "The errors' covariance must be square, complete, symmetric and positive semi-definite, with its rows in the order of its columns.");
    }
    return matrix;
  }

  private static int[] places(Table covariance, List<String> predictors) {
    for (String name : covariance.columnNames()) {
      if (!predictors.contains(name)) {
        throw new BadInputException(
            "The errors' covariance has a column '"
                + name
                + "', which is no predictor. Name its columns as the predictors are named.");
      }
    }
    return covariance.columnNames().stream().mapToInt(predictors::indexOf).toArray();
  }

  private static DMatrixRMaj placed(DMatrixRMaj block, int[] places, int order) {
    return Rows.scatter(Matrices.transpose(Rows.scatter(block, places, order)), places, order);
  }
}
