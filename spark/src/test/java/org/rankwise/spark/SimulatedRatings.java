package org.rankwise.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;

/**
 * Ratings of 3.5 plus user and item effects of sd 0.4, factors whose variances fall as 1 / k and
 * add up to 0.8, and noise of sd 0.7. A user's count is a fifth of the mean plus an exponential
 * part, and item j is chosen in proportion to 1 / sqrt(j). No cell occurs twice.
 *
 * @param heldOut each user's further ratings, for testing
 */
record SimulatedRatings(int users, int items, int perUser, int heldOut, int factors)
    implements Serializable {
  static final double NOISE_SD = 0.7;
  static final StructType SCHEMA = StructType.fromDDL("row INT, column INT, value DOUBLE");

  /** Returns the training or the held-out cells, made on the executors. */
  Dataset<Row> frame(SparkSession spark, boolean training) {
    int parts = 2 + users / 10_000;
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(new ArrayList<>(IntStream.range(0, parts).boxed().toList()), parts)
            .flatMap(
                part ->
                    cells(users * part / parts, users * (part + 1) / parts, training).iterator()),
        SCHEMA);
  }

  List<Row> cells(boolean training) {
    return cells(0, users, training).toList();
  }

  private Stream<Row> cells(int from, int to, boolean training) {
    double harmonic = IntStream.rangeClosed(1, factors).mapToDouble(k -> 1.0 / k).sum();
    double[] sds =
        IntStream.rangeClosed(0, factors)
            .mapToDouble(k -> k == 0 ? 0.4 : Math.sqrt(0.8 / harmonic / k))
            .toArray();
    double[] loadings = Matrices.scaleColumns(Rng.stream(1).normals(items, factors + 1), sds).data;
    return IntStream.range(from, to).boxed().flatMap(user -> ofUser(user, loadings, training));
  }

  private Stream<Row> ofUser(int user, double[] loadings, boolean training) {
    Rng rng = Rng.stream(2, user);
    double[] own = rng.normals(1, factors + 1).data;
    long wanted = Math.round(perUser * (0.2 - 0.8 * Math.log((user + 0.5) / users)));
    int count = (int) Math.min(wanted, items * 3 / 4 - heldOut);
    List<Row> cells = new ArrayList<>();
    BitSet rated = new BitSet();
    while (cells.size() < count + heldOut) {
      int item = (int) (items * Math.pow(rng.nextDouble(), 2));
      if (!rated.get(item)) {
        rated.set(item);
        int at = item * (factors + 1);
        double mean =
            3.5 + 0.4 * own[0] + loadings[at] + Matrices.dot(own, 1, loadings, at + 1, factors);
        cells.add(RowFactory.create(user, item, mean + NOISE_SD * rng.normal()));
      }
    }
    return (training ? cells.subList(heldOut, cells.size()) : cells.subList(0, heldOut)).stream();
  }
}
