package org.rankwise.similarity;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;

/**
 * What a similarity is. Between incomplete vectors x and y, every sum runs over the features that
 * both have, and a pair for which the measure is undefined gets 0.
 */
public enum Measure {
  /** x'y / (|x| |y|). A valid matrix has a unit diagonal and entries in [-1, 1]. */
  COSINE,
  /** Pearson's: the cosine after each vector's mean is taken off. */
  CORRELATION,
  /**
   * x'y / (x'x + y'y - x'y), for values from 0 up. A valid matrix has a unit diagonal and entries
   * in [0, 1], so this also stands for a given matrix of Gaussian kernel values.
   */
  JACCARD,
  /** x'y, multiplied by the number of all features over the number shared. It has no bounds. */
  INNER_PRODUCT;

  /** A sum of squares about the mean below this share of the raw sum is rounding error. */
  private static final double CANCELLED = 1e-12;

  /**
   * Returns the similarity of each row of {@code first} to each of {@code second}; NaN is a hole.
   */
  public DMatrixRMaj between(DMatrixRMaj first, DMatrixRMaj second) {
    if (first.numCols != second.numCols) {
      throw new BadInputException(
          "Vectors of %d and of %d features cannot be compared. Fill the absent ones with NaN."
              .formatted(first.numCols, second.numCols));
    }
    DMatrixRMaj x = normalised(first);
    DMatrixRMaj y = normalised(second);
    DMatrixRMaj hasX = mask(first);
    DMatrixRMaj hasY = mask(second);
    DMatrixRMaj products = Dense.outer(x, y);
    double[] xy = products.data;
    if (this == INNER_PRODUCT) {
      double[] shared = Dense.outer(hasX, hasY).data;
      Arrays.setAll(xy, k -> shared[k] > 0 ? xy[k] * (first.numCols / shared[k]) : 0);
      return products;
    }
    double[] xx = Dense.outer(CommonOps_DDRM.elementMult(x, x, null), hasY).data;
    double[] yy = Dense.outer(hasX, CommonOps_DDRM.elementMult(y, y, null)).data;
    if (this == CORRELATION) {
      double[] shared = Dense.outer(hasX, hasY).data;
      double[] sumX = Dense.outer(x, hasY).data;
      double[] sumY = Dense.outer(hasX, y).data;
      for (int k = 0; k < xy.length; k++) {
        double count = Math.max(1, shared[k]);
        xy[k] -= sumX[k] * sumY[k] / count;
        xx[k] = aboutMean(xx[k], sumX[k], count);
        yy[k] = aboutMean(yy[k], sumY[k], count);
      }
    }
    for (int k = 0; k < xy.length; k++) {
      double size = this == JACCARD ? xx[k] + yy[k] - xy[k] : Math.sqrt(xx[k]) * Math.sqrt(yy[k]);
      xy[k] = size > 0 ? bounded(xy[k] / size) : 0;
    }
    return products;
  }

  boolean hasUnitDiagonal() {
    return this != INNER_PRODUCT;
  }

  /** Cuts off what rounding has put beyond 1 or -1. */
  double bounded(double value) {
    return hasUnitDiagonal() ? Math.max(-1, Math.min(1, value)) : value;
  }

  /**
   * Returns the rows with zero in their holes. For cosines and correlations they are brought to
   * unit length, so that the similarity of complete rows is their inner product.
   */
  DMatrixRMaj normalised(DMatrixRMaj vectors) {
    DMatrixRMaj result = vectors.createLike();
    int width = vectors.numCols;
    for (int from = 0; from < vectors.getNumElements(); from += width) {
      double centre = this == CORRELATION ? observedMean(vectors.data, from, width) : 0;
      double largest = 0;
      for (int k = from; k < from + width; k++) {
        double value = vectors.data[k];
        if (Double.isInfinite(value) || (this == JACCARD && value < 0)) {
          throw new BadInputException(
              "Feature %d of vector %d is %s, which this measure cannot take. Correct it."
                  .formatted(k - from + 1, from / width + 1, value));
        }
        result.data[k] = Double.isNaN(value) ? 0 : value - centre;
        largest = Math.max(largest, Math.abs(result.data[k]));
      }
      if (largest > 0 && (this == COSINE || this == CORRELATION)) {
        // In two steps, so that huge values are not squared.
        divide(result.data, from, width, largest);
        double length = Math.sqrt(Matrices.dot(result.data, from, result.data, from, width));
        divide(result.data, from, width, length);
      }
    }
    return result;
  }

  static DMatrixRMaj mask(DMatrixRMaj vectors) {
    DMatrixRMaj mask = vectors.createLike();
    Arrays.setAll(mask.data, k -> Double.isNaN(vectors.data[k]) ? 0 : 1);
    return mask;
  }

  /** A running mean is exact for a constant row. */
  private static double observedMean(double[] values, int from, int width) {
    double mean = 0;
    int count = 0;
    for (int k = from; k < from + width; k++) {
      if (!Double.isNaN(values[k])) {
        mean += (values[k] - mean) / ++count;
      }
    }
    return mean;
  }

  private static double aboutMean(double squares, double sum, double count) {
    double rest = squares - sum * sum / count;
    return rest > CANCELLED * squares ? rest : 0;
  }

  private static void divide(double[] values, int from, int width, double divisor) {
    for (int k = from; k < from + width; k++) {
      values[k] /= divisor;
    }
  }
}
