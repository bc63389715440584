package org.rankwise.mcmc.gibbs.ratings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.ratings.RatingsBlock.Conditions;

/**
 * The exact invariance test of {@link BlockInvarianceTest}, for the moves of a table held in
 * blocks: a prior draw, moved given data simulated from it, keeps every statistic's expectation.
 */
class BlockedInvarianceTest {
  private static final int REPLICATES = 4000;

  /** About 100 comparisons at this many standard errors raise a false alarm once in 1500 seeds. */
  private static final double ALARM = 4.5;

  private static final int ROWS = 5;
  private static final int COLUMNS = 4;
  private static final int RANK = 2;
  private static final int WIDTH = RANK + 1;
  private static final int[] CELLS =
      IntStream.range(0, ROWS * COLUMNS).filter(k -> k % 3 != 1).toArray();

  private enum Bug {
    NONE,
    DOUBLED_NOISE,
    MISCOUNTED_ROWS,
    TERMS_OF_OLD_ROWS,
    NO_CROSS_PRODUCTS
  }

  @Test
  void eachMoveAndTheWholeSweepLeaveThePosteriorInvariant() {
    assertThat(score(Bug.NONE, State::drawColumns)).isBetween(1e-9, ALARM);
    assertThat(score(Bug.NONE, State::drawRows)).isBetween(1e-9, ALARM);
    assertThat(score(Bug.NONE, State::moveScales)).isBetween(1e-9, ALARM);
    assertThat(score(Bug.NONE, State::sweep)).isBetween(1e-9, ALARM);
  }

  @ParameterizedTest
  @EnumSource(names = "NONE", mode = EnumSource.Mode.EXCLUDE)
  void plantedBugsAreCaught(Bug bug) {
    assertThat(score(bug, State::sweep)).isGreaterThan(ALARM);
  }

  @Test
  void theRowsTermsAreThoseOfTheCells() {
    State state = new State(Bug.NONE, Rng.stream(2));
    state.drawRows();
    double[] direct = state.termsCellByCell();
    for (int k = 0; k < direct.length; k++) {
      assertThat(state.terms[k])
          .isCloseTo(direct[k], within(1e-12 * Math.sqrt(Matrices.dot(direct, direct))));
    }
  }

  @Test
  void addedFactorsAreIdleAndLeaveTheMeanAlone() {
    State state = new State(Bug.NONE, Rng.stream(3));
    state.scales.grow(RANK + 2);
    float[] grown = RatingsSums.changed(state.rows, state.scales.rowChange());
    assertThat(Arrays.copyOf(grown, WIDTH + 2))
        .containsExactly(state.rows[0], state.rows[1], 0, 0, state.rows[2]);
    assertThat(state.scales.columnSds()).hasSize(WIDTH + 2);
  }

  private static double score(Bug bug, Consumer<State> move) {
    List<SummaryStatistics> changes = new ArrayList<>();
    Rng rng = Rng.stream(1);
    for (int replicate = 0; replicate < REPLICATES; replicate++) {
      State state = new State(bug, rng);
      double[] before = state.statistics();
      move.accept(state);
      double[] after = state.statistics();
      for (int k = 0; k < after.length; k++) {
        if (replicate == 0) {
          changes.add(new SummaryStatistics());
        }
        changes.get(k).addValue(after[k] - before[k]);
      }
    }
    return changes.stream()
        .filter(change -> change.getVariance() != 0)
        .mapToDouble(
            change -> Math.abs(change.getMean()) / Math.sqrt(change.getVariance() / REPLICATES))
        .max()
        .orElse(0);
  }

  /** A prior draw and data simulated from it. */
  private static final class State {
    final Bug bug;
    final Rng rng;
    final RatingsScales scales;
    final double[] y = new double[ROWS * COLUMNS];
    float[] rows;
    float[] columns;
    double[] terms;

    State(Bug bug, Rng rng) {
      this.bug = bug;
      this.rng = rng;
      scales =
          new RatingsScales(
              ROWS + (bug == Bug.MISCOUNTED_ROWS ? 1 : 0), COLUMNS, CELLS.length, RANK, rng);
      scales.factors.logShared = logRatio(1);
      Arrays.setAll(scales.factors.logs, k -> logRatio(1) + scales.factors.logShared);
      Arrays.setAll(scales.effects.logs, k -> logRatio(1));
      scales.logCentre = logRatio(1);
      scales.logSd = scales.logCentre + logRatio(6);
      rows = normals(ROWS, scales.rowSds());
      columns = normals(COLUMNS, scales.columnSds());
      Arrays.setAll(y, cell -> Arrays.stream(parts(cell)).sum() + scales.noiseSd() * rng.normal());
      terms = termsCellByCell();
    }

    void sweep() {
      drawColumns();
      drawRows();
      moveScales();
    }

    void drawColumns() {
      columns =
          lines(COLUMNS, cell -> cell % COLUMNS, cell -> cell / COLUMNS)
              .draw(columns, rows, given(scales.columnSds()), null);
    }

    void drawRows() {
      double[] fresh = new double[terms.length];
      rows =
          lines(ROWS, cell -> cell / COLUMNS, cell -> cell % COLUMNS)
              .draw(rows, columns, given(scales.rowSds()), fresh);
      terms = bug == Bug.TERMS_OF_OLD_ROWS ? terms : fresh;
    }

    void moveScales() {
      double[] gram = RatingsSums.gram(rows, WIDTH);
      if (bug == Bug.NO_CROSS_PRODUCTS) {
        Arrays.setAll(gram, k -> k % (WIDTH + 2) == 0 ? gram[k] : 0);
      }
      scales.update(new RatingsSums(gram, RatingsSums.gram(columns, WIDTH), terms), rng);
      rows = RatingsSums.changed(rows, scales.rowChange());
      columns = RatingsSums.changed(columns, scales.columnChange());
    }

    double[] termsCellByCell() {
      int order = RANK + 3;
      double[] sums = new double[order * order];
      for (int cell : CELLS) {
        double[] parts =
            DoubleStream.concat(Arrays.stream(parts(cell)), DoubleStream.of(-y[cell])).toArray();
        Arrays.setAll(
            sums,
            k -> sums[k] + (k % order <= k / order ? parts[k / order] * parts[k % order] : 0));
      }
      return sums;
    }

    /** Bounded functions of the scales, the standardised Gram matrices and the residuals. */
    double[] statistics() {
      DoubleStream.Builder all = DoubleStream.builder();
      Arrays.stream(scales.factors.logs).forEach(all);
      Arrays.stream(scales.effects.logs).forEach(all);
      all.add(scales.factors.logShared)
          .add(scales.logSd)
          .add(scales.logCentre)
          .add(scales.logSd - scales.logCentre);
      all.add(Math.abs(scales.factors.logs[0] - scales.factors.logShared));
      addMoments(rows, scales.rowSds(), all);
      addMoments(columns, scales.columnSds(), all);
      all.add(
          Arrays.stream(CELLS)
              .mapToDouble(
                  cell ->
                      Math.pow((y[cell] - Arrays.stream(parts(cell)).sum()) / scales.noiseSd(), 2))
              .average()
              .orElseThrow());
      return all.build().map(value -> Math.tanh(value / 2)).toArray();
    }

    private static void addMoments(float[] lines, double[] sds, DoubleStream.Builder all) {
      double[] gram = RatingsSums.gram(lines, WIDTH);
      for (int a = 0; a <= WIDTH; a++) {
        for (int b = 0; b <= a && b < WIDTH; b++) {
          all.add(
              Math.abs(gram[a * (WIDTH + 1) + b])
                  / (a < WIDTH ? sds[a] : 1)
                  / sds[b]
                  * WIDTH
                  / lines.length);
        }
      }
    }

    private double[] parts(int cell) {
      int i = cell / COLUMNS * WIDTH;
      int j = cell % COLUMNS * WIDTH;
      return new double[] {
        (double) rows[i] * columns[j],
        (double) rows[i + 1] * columns[j + 1],
        rows[i + 2],
        columns[j + 2]
      };
    }

    private Conditions given(double[] sds) {
      return new Conditions(
          0, 1, (bug == Bug.DOUBLED_NOISE ? 2 : 1) * scales.noiseSd(), sds, rng.nextLong());
    }

    private RatingsBlock lines(int count, IntUnaryOperator own, IntUnaryOperator other) {
      int[] sorted =
          Arrays.stream(CELLS)
              .boxed()
              .sorted(Comparator.comparingInt(own::applyAsInt))
              .mapToInt(cell -> cell)
              .toArray();
      return new RatingsBlock(
          LongStream.range(0, count).toArray(),
          IntStream.rangeClosed(0, count)
              .map(n -> (int) Arrays.stream(CELLS).filter(cell -> own.applyAsInt(cell) < n).count())
              .toArray(),
          Arrays.stream(sorted).map(other).toArray(),
          Arrays.stream(sorted).mapToDouble(cell -> y[cell]).toArray());
    }

    /** The log of the root of an F(freedom, freedom) variate. */
    private double logRatio(double freedom) {
      return 0.5 * Math.log(Rng.gamma(rng, freedom / 2, 1) / Rng.gamma(rng, freedom / 2, 1));
    }

    private float[] normals(int lines, double[] sds) {
      float[] values = new float[lines * WIDTH];
      for (int k = 0; k < values.length; k++) {
        values[k] = (float) (sds[k % WIDTH] * rng.normal());
      }
      return values;
    }
  }
}
