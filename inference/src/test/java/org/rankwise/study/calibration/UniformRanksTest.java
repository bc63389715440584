package org.rankwise.study.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rankwise.core.random.Rng;

class UniformRanksTest {
  /** Lists S_k for each of the equally likely ways of giving 7 replicates a rank from 0 to 3. */
  private static Map<List<Integer>, Double> enumerated() {
    Map<List<Integer>, Double> chances = new HashMap<>();
    for (int ranks = 0; ranks < 1 << 14; ranks++) {
      int[] below = new int[3];
      for (int replicate = 0; replicate < 7; replicate++) {
        for (int k = (ranks >> (2 * replicate)) & 3; k < 3; k++) {
          below[k]++;
        }
      }
      chances.merge(Arrays.stream(below).boxed().toList(), 1.0 / (1 << 14), Double::sum);
    }
    return chances;
  }

  private static boolean leaves(UniformRanks.Band band, int[] below) {
    return IntStream.range(0, band.lower().length)
        .anyMatch(k -> below[k] < band.lower()[k] || below[k] > band.upper()[k]);
  }

  @Test
  void pValuesAndBandsAgreeWithEnumeration() {
    UniformRanks law = new UniformRanks(7, 3);
    UniformRanks.Band band = law.band(0.1);
    Map<Double, Double> byP = new TreeMap<>();
    enumerated()
        .forEach(
            (counts, chance) -> {
              int[] below = counts.stream().mapToInt(Integer::intValue).toArray();
              byP.merge(law.pValue(below), chance, Double::sum);
              assertThat(leaves(band, below)).isEqualTo(law.pValue(below) <= 0.1);
            });
    double atMost = 0;
    for (Map.Entry<Double, Double> entry : byP.entrySet()) {
      atMost += entry.getValue();
      assertThat(entry.getKey()).isCloseTo(atMost, within(1e-10));
    }
    assertThat(byP).hasSizeGreaterThan(5);
  }

  @Test
  void uniformRanksLeaveTheBandAsOftenAsStated() {
    UniformRanks.Band band = new UniformRanks(400, 15).band(0.05);
    Rng rng = Rng.stream(1);
    int runs = 10_000;
    int alarms = 0;
    for (int run = 0; run < runs; run++) {
      int[] below = new int[16];
      rng.ints(400, 0, 16).forEach(rank -> below[rank]++);
      Arrays.parallelPrefix(below, Integer::sum);
      alarms += leaves(band, below) ? 1 : 0;
    }
    assertThat((double) alarms / runs).isCloseTo(0.05, within(4 * Math.sqrt(0.05 * 0.95 / runs)));
  }
}
