package org.rankwise.panel.bayes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.rankwise.core.random.Rng;

/** Simulation-based calibration: the truth's rank among posterior draws must be uniform. */
class PanelCalibrationTest {
  private static final int REPLICATES = 200;
  private static final int WARMUP = 60;
  private static final int DRAWS = 7;
  private static final int THINNING = 12;
  private static final int QUANTITIES = 9;

  /** With nine quantities, a false alarm has probability below 0.5%. */
  private static final double ALARM = 5e-4;

  @Test
  void theWholeSamplerAndItsForecastsAreCalibrated() {
    assertThat(leastPValue("", REPLICATES)).isGreaterThan(ALARM);
  }

  @Test
  void aSweepThatLacksAMoveIsCaught() {
    assertThat(leastPValue("memory", REPLICATES / 4)).isLessThan(ALARM);
  }

  private static double leastPValue(String skipped, int replicates) {
    Series series = SmallPanel.series();
    long[][] ranks = new long[QUANTITIES][DRAWS + 1];
    for (int replicate = 0; replicate < replicates; replicate++) {
      Rng rng = Rng.stream(5, replicate);
      PanelState truth = PriorSimulation.draw(series, SmallPanel.PRIORS, SmallPanel.RANK, rng);
      double[] real = quantities(truth, untreated(truth));
      PanelState state = new PanelState(series, SmallPanel.PRIORS, SmallPanel.RANK).scatter(rng);
      PanelSweep sweep = new PanelSweep(state);
      sweep.moves().remove(skipped);
      Forecast forecast = new Forecast(state);
      double[] drawn = new double[forecast.size()];
      int[] below = new int[QUANTITIES];
      for (int iteration = 1 - WARMUP; iteration <= DRAWS * THINNING; iteration++) {
        sweep.run(rng);
        if (iteration > 0 && iteration % THINNING == 0) {
          forecast.write(rng, drawn);
          double[] values = quantities(state, drawn);
          Arrays.setAll(below, q -> below[q] + (values[q] < real[q] ? 1 : 0));
        }
      }
      IntStream.range(0, QUANTITIES).forEach(q -> ranks[q][below[q]]++);
    }
    double[] even = new double[DRAWS + 1];
    Arrays.fill(even, 1);
    return Arrays.stream(ranks)
        .mapToDouble(counts -> new ChiSquareTest().chiSquareTest(even, counts))
        .min()
        .orElseThrow();
  }

  /** The simulated outcomes of the treated units, laid out as a forecast is. */
  private static double[] untreated(PanelState truth) {
    Series series = truth.series;
    DoubleStream.Builder outcomes = DoubleStream.builder();
    for (int unit : series.data.treatedUnits()) {
      int i = Arrays.stream(series.original).boxed().toList().indexOf(unit);
      for (int t = 0; t < series.periods; t++) {
        outcomes.add(series.centre.get(unit, t) + series.scale * truth.outcome[t][i]);
      }
    }
    return outcomes.build().toArray();
  }

  private static double[] quantities(PanelState state, double[] untreated) {
    return new double[] {
      Forecast.mean(untreated, new int[] {4, 5, 6, 12, 13}),
      untreated[4],
      untreated[9],
      untreated[13],
      state.slopes[0],
      state.filter.persistence(),
      state.shape[0],
      state.unit.meanLog() + state.period.meanLog(),
      state.period.logExcessShape
    };
  }
}
