package org.rankwise.panel.bayes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.random.Rng;

/** A move that is applied to a joint draw of parameters and data must leave their law unchanged. */
class SweepInvarianceTest {
  private static final int REPLICATES = 2500;

  /** Twelve moves and some 25 statistics give a false alarm with probability 0.2%. */
  private static final double ALARM = 4.5;

  static Set<String> moves() {
    return new PanelSweep(new PanelState(SmallPanel.series(), SmallPanel.PRIORS, 1))
        .moves()
        .keySet();
  }

  @ParameterizedTest
  @MethodSource("moves")
  void theMoveKeepsThePosterior(String move) {
    assertThat(largestShift(move, 1, REPLICATES)).isBetween(1e-3, ALARM);
  }

  @ParameterizedTest
  @MethodSource("moves")
  void aMoveThatMisreadsOneOfItsInputsIsCaught(String move) {
    assertThat(largestShift(move, 4, REPLICATES / 3)).isGreaterThan(ALARM);
  }

  /** The largest standardised change in a statistic, when an input is seen at this multiple. */
  private static double largestShift(String move, double distortion, int replicates) {
    Series series = SmallPanel.series();
    Rng rng = Rng.stream(11, move.hashCode());
    List<SummaryStatistics> shifts = Stream.generate(SummaryStatistics::new).limit(40).toList();
    double drift = 0;
    for (int replicate = 0; replicate < replicates; replicate++) {
      PanelState state = PriorSimulation.draw(series, SmallPanel.PRIORS, SmallPanel.RANK, rng);
      double[] before = statistics(state);
      double[] input = inputOf(move, state);
      Arrays.setAll(input, n -> input[n] * distortion);
      Objects.requireNonNull(new PanelSweep(state).moves().get(move)).accept(rng);
      Arrays.setAll(input, n -> input[n] / distortion);
      double[] kept = state.residual[3].clone();
      state.derive();
      drift = Math.max(drift, MathArrays.distanceInf(kept, state.residual[3]));
      double[] after = statistics(state);
      for (int s = 0; s < after.length; s++) {
        shifts.get(s).addValue(Math.tanh(after[s] / 2) - Math.tanh(before[s] / 2));
      }
    }
    assertThat(drift).as("error of the running residuals").isLessThan(1e-6);
    return shifts.stream()
        .filter(shift -> shift.getStandardDeviation() > 1e-8)
        .mapToDouble(
            shift ->
                Math.abs(shift.getMean()) / shift.getStandardDeviation() * Math.sqrt(replicates))
        .max()
        .orElse(0);
  }

  private static double[] inputOf(String move, PanelState state) {
    return switch (move) {
      case "scales" -> state.loadings[1];
      case "balance" -> state.filter.precision;
      case "unit scales", "trade" -> state.period.values;
      default -> state.unit.values;
    };
  }

  /** Each parameter, and each quantity in units of the scale that the model gives it. */
  private static double[] statistics(PanelState state) {
    Series series = state.series;
    DoubleStream.Builder values = DoubleStream.builder();
    Arrays.stream(state.shape).forEach(values);
    values.add(state.slopes[0] * state.slopes[0]).add(state.scales.logShared);
    values.add(Math.log(state.columnSd(1))).add(state.scales.logs[1] - state.scales.logShared);
    values.add(Math.pow(state.treatedMean[1] / state.columnSd(1), 2)).add(state.unit.logVariance);
    for (Precisions precisions : List.of(state.unit, state.period)) {
      values.add(precisions.logExcessShape).add(precisions.meanLog() + precisions.logVariance);
      values.add(
          precisions.shape()
              * Math.pow(precisions.values[1] * Math.exp(precisions.logVariance) - 1, 2));
    }
    double[] squares = new double[6];
    for (int i = 0; i < series.units; i++) {
      double offset = state.loadings[1][i] - (series.everTreated[i] ? state.treatedMean[1] : 0);
      squares[series.everTreated[i] ? 0 : 1] += Math.pow(offset / state.columnSd(1), 2);
      for (int t = 1; t < series.length[i]; t++) {
        double square = state.weight(t) * state.unit.values[i] * Math.pow(state.residual[t][i], 2);
        squares[series.everTreated[i] ? 2 : 3] += square;
        if (Double.isNaN(series.outcome[t][i]) || Double.isNaN(series.outcome[t - 1][i])) {
          values.add(square);
        }
      }
    }
    for (int t = 1; t < series.periods; t++) {
      squares[4] += Math.pow(state.factors[0][t], 2);
      squares[5] += state.filter.precision[t] * Math.pow(state.factors[1][t], 2);
    }
    int[] counts = {2, 4, 7, 24, 6, 6};
    IntStream.range(0, counts.length).forEach(n -> values.add(Math.log(squares[n] / counts[n])));
    return values.build().toArray();
  }
}
