package org.rankwise.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.mcmc.gibbs.ratings.RatingsBlock;
import scala.Tuple2;

/**
 * One block of rows, or of columns: its cells, and which other blocks need each of its lines. All
 * is in order of key, so the order in which cells arrived leaves no trace.
 */
final class Shard implements Serializable {
  private static final long serialVersionUID = 1L;

  final String[] ids;
  final RatingsBlock lines;
  final long missing;
  final boolean hasRepeats;

  private final int block;

  /** For each block of the other axis, the lines here that share a cell with it. */
  private final int[][] routes;

  /** How many lines of the other axis share a cell with this block. */
  private final int needed;

  Shard(int block, int blocks, List<Parcel> parcels) {
    this.block = block;
    missing = parcels.stream().mapToLong(parcel -> parcel.missing).sum();
    long[] keys = sortedDistinct(joined(parcels, parcel -> parcel.keys));
    ids = idsOf(keys, parcels);
    long[] others = joined(parcels, parcel -> parcel.other);
    long[] otherKeys = sortedDistinct(others.clone());
    needed = otherKeys.length;
    int[] lineOf =
        Arrays.stream(joined(parcels, parcel -> parcel.own))
            .mapToInt(key -> Arrays.binarySearch(keys, key))
            .toArray();
    int[] start = new int[keys.length + 1];
    Arrays.stream(lineOf).forEach(line -> start[line + 1]++);
    Arrays.parallelPrefix(start, Integer::sum);
    // Each entry is a cell's place in otherKeys, above its place in the parcels.
    long[] order = new long[others.length];
    int[] next = start.clone();
    for (int cell = 0; cell < others.length; cell++) {
      order[next[lineOf[cell]]++] =
          (long) Arrays.binarySearch(otherKeys, others[cell]) << 32 | cell;
    }
    IntStream.range(0, keys.length).forEach(n -> Arrays.sort(order, start[n], start[n + 1]));
    double[] arrived =
        parcels.stream().flatMapToDouble(parcel -> Arrays.stream(parcel.values)).toArray();
    int[] other = Arrays.stream(order).mapToInt(entry -> (int) (entry >>> 32)).toArray();
    double[] values = Arrays.stream(order).mapToDouble(entry -> arrived[(int) entry]).toArray();
    hasRepeats = sortRepeats(start, other, values);
    routes = routes(start, cell -> Parcel.blockOf(otherKeys[other[cell]], blocks), blocks);
    lines = new RatingsBlock(keys, start, other, values);
  }

  /** Returns (receiver, (sender, coefficients)) for each block that needs some of these lines. */
  Iterator<Tuple2<Integer, Tuple2<Integer, float[]>>> send(float[] coefficients) {
    int width = coefficients.length / Math.max(1, ids.length);
    return IntStream.range(0, routes.length)
        .filter(receiver -> routes[receiver].length > 0)
        .mapToObj(
            receiver -> {
              int[] route = routes[receiver];
              float[] message = new float[route.length * width];
              for (int n = 0; n < route.length; n++) {
                System.arraycopy(coefficients, route[n] * width, message, n * width, width);
              }
              return new Tuple2<>(receiver, new Tuple2<>(block, message));
            })
        .iterator();
  }

  /** Draws these lines given the messages for this block; see {@link RatingsBlock#draw}. */
  float[] draw(
      float[] own,
      Iterator<Tuple2<Integer, Tuple2<Integer, float[]>>> messages,
      RatingsBlock.Conditions given,
      double @Nullable [] terms) {
    return lines.draw(own, receive(messages, given.priorSds().length), given, terms);
  }

  private float[] receive(Iterator<Tuple2<Integer, Tuple2<Integer, float[]>>> messages, int width) {
    Map<Integer, float[]> bySender = new TreeMap<>();
    messages.forEachRemaining(message -> bySender.put(message._2()._1(), message._2()._2()));
    float[] others = new float[Math.multiplyExact(needed, width)];
    if (bySender.values().stream().mapToLong(message -> message.length).sum() != others.length) {
      throw new BadInputException(
          "The DataFrame gave different cells when part of it was read again. Checkpoint it, or write it to a file, before fitting.");
    }
    int at = 0;
    for (float[] message : bySender.values()) {
      System.arraycopy(message, 0, others, at, message.length);
      at += message.length;
    }
    return others;
  }

  private static String[] idsOf(long[] keys, List<Parcel> parcels) {
    String[] ids = new String[keys.length];
    for (Parcel parcel : parcels) {
      for (int k = 0; k < parcel.keys.length; k++) {
        int line = Arrays.binarySearch(keys, parcel.keys[k]);
        Parcel.requireSameId(ids[line], parcel.ids[k]);
        ids[line] = parcel.ids[k];
      }
    }
    return ids;
  }

  /** Puts the values of each repeated cell in order, and tells whether there were any. */
  private static boolean sortRepeats(int[] start, int[] other, double[] values) {
    boolean found = false;
    for (int n = 0; n + 1 < start.length; n++) {
      int first = start[n];
      for (int end = first + 1; end <= start[n + 1]; end++) {
        if (end == start[n + 1] || other[end] != other[first]) {
          if (end - first > 1) {
            Arrays.sort(values, first, end);
            found = true;
          }
          first = end;
        }
      }
    }
    return found;
  }

  private static int[][] routes(int[] start, IntUnaryOperator receiverOfCell, int blocks) {
    List<IntStream.Builder> routes = Stream.generate(IntStream::builder).limit(blocks).toList();
    for (int n = 0; n + 1 < start.length; n++) {
      int previous = -1;
      for (int cell = start[n]; cell < start[n + 1]; cell++) {
        int receiver = receiverOfCell.applyAsInt(cell);
        if (receiver != previous) {
          routes.get(receiver).add(n);
          previous = receiver;
        }
      }
    }
    return routes.stream().map(route -> route.build().toArray()).toArray(int[][]::new);
  }

  private static long[] joined(List<Parcel> parcels, Function<Parcel, long[]> part) {
    return parcels.stream().map(part).flatMapToLong(Arrays::stream).toArray();
  }

  /** Sorts its argument in place. */
  private static long[] sortedDistinct(long[] keys) {
    Arrays.sort(keys);
    return IntStream.range(0, keys.length)
        .filter(k -> k == 0 || keys[k] != keys[k - 1])
        .mapToLong(k -> keys[k])
        .toArray();
  }
}
