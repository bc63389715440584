package org.rankwise.spillover.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.random.Rng;

/** Clusters of unequal size in which z is always known and x is missing not at random. */
public final class Villages {
  /** The tilt of z and of x. */
  public static final double[] TILT = {0.3, -0.8};

  private Villages() {}

  /** Returns units whose outcome is 1 + z + 2 x + 2 A + 3 share + a cluster's effect + noise. */
  public static Units simulate(int clusters, int largest, boolean holes, long seed) {
    Rng rng = Rng.stream(seed);
    List<int[]> members = new ArrayList<>();
    int[] treated = new int[clusters * largest];
    double[] outcome = new double[treated.length];
    DMatrixRMaj x = rng.normals(treated.length, 2);
    for (int i = 0; i < clusters; i++) {
      int[] own =
          IntStream.range(
                  i * largest, i * largest + (largest + 1) / 2 + rng.nextInt(largest / 2 + 1))
              .toArray();
      double b = 0.6 * rng.normal();
      for (int j : own) {
        double odds = holes ? Math.exp(-1.2 + TILT[0] * x.get(j, 0) + TILT[1] * x.get(j, 1)) : 0;
        double chance =
            Math.exp(0.4 * x.get(j, 0) + 0.6 * x.get(j, 1) + b) * (1 + odds / 2) / (1 + odds);
        treated[j] = rng.nextDouble() * (1 + chance) < chance ? 1 : 0;
        outcome[j] = 1 + x.get(j, 0) + 2 * x.get(j, 1) + 2 * treated[j] + rng.normal();
        if (rng.nextDouble() * (1 + odds / (1 + treated[j])) > 1) {
          x.set(j, 1, Double.NaN);
        }
      }
      double common =
          3 * Arrays.stream(own).map(j -> treated[j]).average().orElseThrow() + 0.5 * rng.normal();
      Arrays.stream(own).forEach(j -> outcome[j] += common);
      members.add(own);
    }
    return Units.of(members, treated, outcome, x);
  }
}
