package org.rankwise.core.draws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.junit.jupiter.api.Test;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Summary;

class OrderStatisticsTest {
  @Test
  void everyIndexAgreesWithASort() {
    Rng rng = Rng.stream(1);
    double[] normal = rng.normals(500, 1).data;
    double huge = Double.MAX_VALUE;
    for (double[] values :
        List.of(
            normal,
            Arrays.stream(normal).map(value -> 1 / value).toArray(),
            Arrays.stream(normal).map(value -> Math.floor(value) + 1e15).toArray(),
            new double[] {3},
            new double[] {2, 2, 2, 2, 2, 2, 2, 2},
            new double[] {1, huge, 0, -huge, 5, 4, 3, 2},
            new double[] {1, Double.MIN_VALUE, 0, Double.NEGATIVE_INFINITY, 5, 4, 3, 2},
            new double[] {1, 9, Double.NaN, 8, 5, 4, 3, 2})) {
      OrderStatistics sample = new OrderStatistics(values);
      double[] found = new double[values.length];
      Arrays.stream(rng.permutation(values.length)).forEach(k -> found[k] = sample.at(k));
      assertThat(found).isEqualTo(Arrays.stream(values).sorted().toArray());
    }
  }

  @Test
  void intervalsAreHyndmanAndFansType6() {
    Percentile reference = new Percentile().withEstimationType(Percentile.EstimationType.R_6);
    for (int size : new int[] {2, 7, 39, 2000}) {
      double[] draws = Rng.stream(size).normals(size, 1).data;
      Summary summary = Summaries.of(draws, 0.9);
      assertThat(summary.lower()).isCloseTo(reference.evaluate(draws, 5), within(1e-12));
      assertThat(summary.upper()).isCloseTo(reference.evaluate(draws, 95), within(1e-12));
    }
  }
}
