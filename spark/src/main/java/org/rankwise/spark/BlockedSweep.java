package org.rankwise.spark;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.ratings.RatingsBlock.Conditions;
import org.rankwise.mcmc.gibbs.ratings.RatingsScales;
import org.rankwise.mcmc.gibbs.ratings.RatingsSums;
import scala.Tuple2;

/**
 * One sweep as RDDs: the columns given the rows, then the rows given the columns. Each half is one
 * shuffle, which sends a line once to each block that needs it. Every task is a pure function of
 * its inputs, so a partition that is computed again comes out the same.
 *
 * @param half the state between the halves
 * @param lastShuffle the end of a lineage that holds both shuffles
 */
record BlockedSweep(
    JavaRDD<BlockState> half, JavaRDD<BlockState> drawn, JavaPairRDD<?, ?> lastShuffle) {
  /** Small loadings under wide scales, so that no factor fades before it meets the data. */
  private static final double FIRST_LOADINGS = 0.1;

  private static final double[] NO_TERMS = {};

  /** Returns a random start. */
  static JavaRDD<BlockState> start(BlockedTable table, int rank, Rng rng) {
    long rowSeed = rng.nextLong();
    long columnSeed = rng.nextLong();
    return table
        .shards(Axis.ROWS)
        .zip(table.shards(Axis.COLUMNS))
        .map(
            both ->
                new BlockState(
                    both._1().lines.randomStart(rank, 1, rowSeed),
                    both._2().lines.randomStart(rank, FIRST_LOADINGS, columnSeed),
                    NO_TERMS));
  }

  /** Describes the sweep from a state that has not yet gone through the scales' pending changes. */
  static BlockedSweep from(
      JavaRDD<BlockState> state, BlockedTable table, RatingsScales scales, Rng rng) {
    int width = scales.rank() + 1;
    DMatrixRMaj rowChange = scales.rowChange();
    DMatrixRMaj columnChange = scales.columnChange();
    Conditions ofColumns =
        new Conditions(
            table.centre, table.spread, scales.noiseSd(), scales.columnSds(), rng.nextLong());
    Conditions ofRows =
        new Conditions(
            table.centre, table.spread, scales.noiseSd(), scales.rowSds(), rng.nextLong());
    var toColumns =
        send(table, Axis.ROWS, state.map(old -> RatingsSums.changed(old.of(Axis.ROWS), rowChange)));
    JavaRDD<BlockState> half =
        table
            .shards(Axis.COLUMNS)
            .zip(state)
            .zipPartitions(
                toColumns,
                (own, messages) -> {
                  Tuple2<Shard, BlockState> block = own.next();
                  float[] rows = RatingsSums.changed(block._2().of(Axis.ROWS), rowChange);
                  float[] old = RatingsSums.changed(block._2().of(Axis.COLUMNS), columnChange);
                  float[] columns = block._1().draw(old, messages, ofColumns, null);
                  return only(new BlockState(rows, columns, NO_TERMS));
                });
    var toRows = send(table, Axis.COLUMNS, half.map(fresh -> fresh.of(Axis.COLUMNS)));
    JavaRDD<BlockState> drawn =
        table
            .shards(Axis.ROWS)
            .zip(half)
            .zipPartitions(
                toRows,
                (own, messages) -> {
                  Tuple2<Shard, BlockState> block = own.next();
                  double[] terms = new double[(width + 2) * (width + 2)];
                  float[] rows = block._1().draw(block._2().of(Axis.ROWS), messages, ofRows, terms);
                  return only(new BlockState(rows, block._2().of(Axis.COLUMNS), terms));
                });
    return new BlockedSweep(half, drawn, toRows);
  }

  /** What the driver learns from a sweep: the sums, and the coefficients of the monitored lines. */
  record Result(RatingsSums sums, double[] sampledRows, double[] sampledColumns) {}

  /** Runs the sweep as one job. Blocks are added in order, whichever finishes first. */
  Result run(int width, int sampledLines) {
    int sampled = sampledLines * width;
    List<double[][]> blocks =
        drawn
            .map(
                state ->
                    new double[][] {
                      RatingsSums.gram(state.of(Axis.ROWS), width),
                      RatingsSums.gram(state.of(Axis.COLUMNS), width),
                      state.terms,
                      leading(state.of(Axis.ROWS), sampled),
                      leading(state.of(Axis.COLUMNS), sampled)
                    })
            .collect();
    return new Result(
        blocks.stream()
            .map(parts -> new RatingsSums(parts[0], parts[1], parts[2]))
            .reduce(RatingsSums::plus)
            .orElseThrow(),
        blocks.stream().flatMapToDouble(parts -> Arrays.stream(parts[3])).toArray(),
        blocks.stream().flatMapToDouble(parts -> Arrays.stream(parts[4])).toArray());
  }

  /** Deletes the shuffles' files. The search for them ends at a cached RDD, so uncache later. */
  void deleteShuffles() {
    lastShuffle.rdd().cleanShuffleDependencies(false);
  }

  private static JavaPairRDD<Integer, Tuple2<Integer, float[]>> send(
      BlockedTable table, Axis from, JavaRDD<float[]> coefficients) {
    return table
        .shards(from)
        .zip(coefficients)
        .flatMapToPair(block -> block._1().send(block._2()))
        .partitionBy(new HashPartitioner(table.blocks));
  }

  private static Iterator<BlockState> only(BlockState state) {
    return List.of(state).iterator();
  }

  private static double[] leading(float[] values, int count) {
    return IntStream.range(0, Math.min(count, values.length)).mapToDouble(k -> values[k]).toArray();
  }
}
