package org.rankwise.spark;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.rankwise.mcmc.gibbs.ratings.RatingsScales;

/**
 * Turns the draws of a row and of a column into the mean and sd of a new observation of their cell.
 * A line without draws is integrated over its prior.
 *
 * @param scales one per kept draw, in working units
 */
record CellPredictor(double centre, double spread, List<Scales> scales)
    implements UDF2<byte[], byte[], Row> {
  static final StructType RESULT =
      new StructType().add("mean", "double", false).add("sd", "double", false);

  /** One draw's noise sd and prior sds. A row's factors have sd 1. */
  record Scales(double noiseSd, double rowEffectSd, double[] columnSds) implements Serializable {
    static Scales of(RatingsScales scales) {
      return new Scales(scales.noiseSd(), scales.rowSds()[scales.rank()], scales.columnSds());
    }
  }

  /** Returns the size of one line's draws. */
  long bytesPerLine() {
    return (long) Float.BYTES * scales.size() * scales.get(0).columnSds().length;
  }

  double noiseSd() {
    return spread * scales.stream().mapToDouble(Scales::noiseSd).average().orElseThrow();
  }

  @Override
  public Row call(byte @Nullable [] row, byte @Nullable [] column) {
    int rank = scales.get(0).columnSds().length - 1;
    ByteBuffer u = floats(row);
    ByteBuffer v = floats(column);
    double mean = 0;
    double squares = 0;
    double variance = 0;
    for (int s = 0; s < scales.size(); s++) {
      Scales draw = scales.get(s);
      int from = Float.BYTES * s * (rank + 1);
      double cell =
          (double) u.getFloat(from + Float.BYTES * rank) + v.getFloat(from + Float.BYTES * rank);
      for (int at = from; at < from + Float.BYTES * rank; at += Float.BYTES) {
        cell += (double) u.getFloat(at) * v.getFloat(at);
      }
      double step = cell - mean;
      mean += step / (s + 1);
      squares += step * (cell - mean);
      variance += square(draw.noiseSd());
      if (row == null || column == null) {
        variance += priorVariance(draw, row == null ? null : u, column == null ? null : v, from);
      }
    }
    double sd = Math.sqrt(variance / scales.size() + squares / Math.max(1, scales.size() - 1));
    return RowFactory.create(centre + spread * mean, spread * sd);
  }

  /** Each product has mean zero, and the product of its two second moments as its variance. */
  private static double priorVariance(
      Scales draw, @Nullable ByteBuffer row, @Nullable ByteBuffer column, int from) {
    int rank = draw.columnSds().length - 1;
    double variance =
        (row == null ? square(draw.rowEffectSd()) : 0)
            + (column == null ? square(draw.columnSds()[rank]) : 0);
    for (int k = 0; k < rank; k++) {
      int at = from + Float.BYTES * k;
      variance +=
          square(
              (row == null ? 1 : row.getFloat(at))
                  * (column == null ? draw.columnSds()[k] : column.getFloat(at)));
    }
    return variance;
  }

  /** An unseen line reads as its prior mean, which is zero. */
  private ByteBuffer floats(byte @Nullable [] draws) {
    return ByteBuffer.wrap(draws == null ? new byte[(int) bytesPerLine()] : draws)
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  private static double square(double value) {
    return value * value;
  }
}
