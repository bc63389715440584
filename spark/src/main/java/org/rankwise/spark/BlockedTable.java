package org.rankwise.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.xxhash64;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.rankwise.data.BadInputException;

/** The observations, held twice: in blocks of rows and in blocks of columns, one to a partition. */
final class BlockedTable {
  /** Messages grow with the blocks and tasks shrink with them, so the default is a square root. */
  private static final double CELLS_PER_BLOCK_PAIR = 50_000;

  private static final int MONITORED_CELLS = 100;

  /** Spread below this share of the mean is rounding error. */
  private static final double ROUNDING = 1e-14;

  final int blocks;
  final long cells;
  final long missing;

  /** A value in working units is (value - centre) / spread. */
  final double centre;

  final double spread;

  private final Map<Axis, JavaRDD<Shard>> shards = new HashMap<>();
  private final Map<Axis, List<Census>> censuses = new HashMap<>();

  /** What the driver knows of a shard. Not a record, which Spark's Kryo cannot read. */
  private static final class Census implements Serializable {
    private static final long serialVersionUID = 1L;

    final int lines;
    final long cells;
    final long missing;
    final boolean hasRepeats;
    final double mean;
    final double largest;
    final String[] firstIds;

    Census(Shard shard, int sampled) {
      double[] values = shard.lines.values();
      lines = shard.ids.length;
      cells = values.length;
      missing = shard.missing;
      hasRepeats = shard.hasRepeats;
      mean = Arrays.stream(values).map(value -> value / values.length).sum();
      largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
      firstIds = Arrays.copyOf(shard.ids, Math.min(sampled, lines));
    }
  }

  /** Reads a DataFrame whose columns are row (text), column (text) and value (double). */
  BlockedTable(Dataset<Row> data, FitOptions options, Lineage lineage) {
    blocks = options.blocks() > 0 ? options.blocks() : defaultBlocks(data.count());
    int count = blocks;
    int sampled = sampledLines();
    JavaPairRDD<Integer, Parcel> parcels =
        data.select(
                col("*"),
                xxhash64(lit(options.run().seed), col("row")),
                xxhash64(lit(options.run().seed), col("column")))
            .javaRDD()
            .mapPartitionsToPair(rows -> Parcel.pack(rows, count))
            .partitionBy(new HashPartitioner(blocks));
    for (Axis axis : Axis.values()) {
      JavaRDD<Shard> built = lineage.hold(build(parcels, axis, blocks), true);
      shards.put(axis, built);
      censuses.put(axis, built.map(shard -> new Census(shard, sampled)).collect());
    }
    List<Census> rows = census(Axis.ROWS);
    long observed = rows.stream().mapToLong(block -> block.cells).sum();
    cells = observed;
    missing = rows.stream().mapToLong(block -> block.missing).sum();
    if (cells == 0) {
      throw new BadInputException(
          "The DataFrame has no cell with a value. Check its value column and any filter.");
    }
    if (!options.allowsRepeats() && rows.stream().anyMatch(block -> block.hasRepeats)) {
      throw repeatIn(data);
    }
    centre =
        rows.stream().mapToDouble(block -> block.mean * ((double) block.cells / observed)).sum();
    double sd = sd(centre, rows.stream().mapToDouble(block -> block.largest).max().orElseThrow());
    spread = sd > ROUNDING * Math.abs(centre) ? sd : Math.max(1, Math.abs(centre));
  }

  /** Depends on the data alone, so that the size of the cluster changes no result. */
  static int defaultBlocks(long cells) {
    return (int) Math.max(1, Math.round(Math.sqrt(cells / CELLS_PER_BLOCK_PAIR)));
  }

  JavaRDD<Shard> shards(Axis axis) {
    return Objects.requireNonNull(shards.get(axis));
  }

  long lines(Axis axis) {
    return census(axis).stream().mapToLong(block -> block.lines).sum();
  }

  /** Returns how many leading lines of each block are monitored. Keys put them in random order. */
  int sampledLines() {
    return (MONITORED_CELLS + blocks - 1) / blocks;
  }

  /** Returns the ids of the monitored lines, block after block. */
  List<String> sampledIds(Axis axis) {
    return census(axis).stream().flatMap(block -> Stream.of(block.firstIds)).toList();
  }

  private List<Census> census(Axis axis) {
    return Objects.requireNonNull(censuses.get(axis));
  }

  // Squares are taken relative to the largest value, so that they cannot overflow.
  private double sd(double mean, double largest) {
    if (largest == 0) {
      return 0;
    }
    List<Double> squares =
        shards(Axis.ROWS)
            .map(
                shard ->
                    Arrays.stream(shard.lines.values())
                        .map(value -> Math.pow((value - mean) / largest, 2))
                        .sum())
            .collect();
    return largest * Math.sqrt(squares.stream().mapToDouble(Double::doubleValue).sum() / cells);
  }

  private static JavaRDD<Shard> build(JavaPairRDD<Integer, Parcel> parcels, Axis axis, int blocks) {
    return parcels
        .values()
        .filter(parcel -> parcel.axis == axis)
        .glom()
        .mapPartitionsWithIndex(
            (block, all) -> List.of(new Shard(block, blocks, all.next())).iterator(), false);
  }

  private static BadInputException repeatIn(Dataset<Row> data) {
    Row repeat =
        data.filter(col("value").isNaN().equalTo(false).and(col("value").isNotNull()))
            .groupBy("row", "column")
            .count()
            .filter(col("count").gt(1))
            .first();
    return new BadInputException(
        "The cell ("
            + repeat.get(0)
            + ", "
            + repeat.get(1)
            + ") occurs "
            + repeat.get(2)
            + " times. Keep one, or call setAllowRepeats(true) if they are replicates.");
  }
}
