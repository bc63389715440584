package org.rankwise.spillover.equations;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;

/**
 * Units in clusters. Cluster i has the positions from start[i] up to start[i + 1].
 *
 * @param treated 0 or 1
 * @param confounders one row a unit, with NaN in the holes
 * @param complete whether a unit's confounders are all known
 */
public record Units(
    int[] start, int[] treated, double[] outcome, DMatrixRMaj confounders, boolean[] complete) {

  /** Gathers rows into clusters, each given as the rows of its members. */
  public static Units of(
      List<int[]> clusters, int[] treated, double[] outcome, DMatrixRMaj confounders) {
    int[] start = new int[clusters.size() + 1];
    for (int i = 0; i < clusters.size(); i++) {
      start[i + 1] = start[i] + clusters.get(i).length;
    }
    int[] order = clusters.stream().flatMapToInt(Arrays::stream).toArray();
    DMatrixRMaj x = Matrices.rows(confounders, order);
    boolean[] complete = new boolean[order.length];
    Arrays.fill(complete, true);
    for (int cell = 0; cell < x.data.length; cell++) {
      complete[cell / x.numCols] &= !Double.isNaN(x.data[cell]);
    }
    return new Units(
        start,
        Arrays.stream(order).map(row -> treated[row]).toArray(),
        Arrays.stream(order).mapToDouble(row -> outcome[row]).toArray(),
        x,
        complete);
  }

  /** Returns these clusters. One that is named twice becomes two. */
  public Units select(int[] clusters) {
    return of(
        Arrays.stream(clusters).mapToObj(i -> members(i).toArray()).toList(),
        treated,
        outcome,
        confounders);
  }

  /** Returns the number of clusters. */
  public int clusters() {
    return start.length - 1;
  }

  /** Returns the number of units. */
  public int count() {
    return treated.length;
  }

  /** Returns the number of units in a cluster. */
  public int size(int cluster) {
    return start[cluster + 1] - start[cluster];
  }

  /** Returns the positions of a cluster's units. */
  public IntStream members(int cluster) {
    return IntStream.range(start[cluster], start[cluster + 1]);
  }

  /** Returns the treated share of a cluster. */
  public double share(int cluster) {
    return (double) treatedIn(cluster) / size(cluster);
  }

  /** Returns the number of units that lack a confounder. */
  public int incomplete() {
    return (int) IntStream.range(0, count()).filter(j -> !complete[j]).count();
  }

  int treatedIn(int cluster) {
    return Arrays.stream(treated, start[cluster], start[cluster + 1]).sum();
  }

  /** Returns, for each unit, a number that belongs to its cluster. */
  double[] spread(IntToDoubleFunction ofCluster) {
    double[] values = new double[count()];
    for (int i = 0; i < clusters(); i++) {
      Arrays.fill(values, start[i], start[i + 1], ofCluster.applyAsDouble(i));
    }
    return values;
  }

  /** Returns the length of an influence. */
  int sources() {
    return clusters() + confounders.numCols;
  }

  /** Returns the influence that has the sum of each cluster's values. */
  double[] sumByCluster(double[] perUnit) {
    double[] sums = new double[sources()];
    for (int i = 0; i < clusters(); i++) {
      for (int j = start[i]; j < start[i + 1]; j++) {
        sums[i] += perUnit[j];
      }
    }
    return sums;
  }
}
