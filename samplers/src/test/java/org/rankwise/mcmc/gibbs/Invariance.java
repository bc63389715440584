package org.rankwise.mcmc.gibbs;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.assertj.core.api.SoftAssertions;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.CellDensity;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.mcmc.gibbs.moves.CollapsedBlock;
import org.rankwise.mcmc.gibbs.moves.CollapsedSweep;
import org.rankwise.mcmc.gibbs.moves.ColumnBlock;
import org.rankwise.mcmc.gibbs.moves.CompletedNoise;
import org.rankwise.mcmc.gibbs.moves.CovarianceDraw;
import org.rankwise.mcmc.gibbs.moves.Move;
import org.rankwise.mcmc.gibbs.moves.NoiseBlock;
import org.rankwise.mcmc.gibbs.moves.ObservedMoves;
import org.rankwise.mcmc.gibbs.moves.RowBlock;
import org.rankwise.mcmc.gibbs.moves.RowFormSchedule;
import org.rankwise.mcmc.gibbs.state.EffectState;
import org.rankwise.mcmc.gibbs.state.EntrywiseSide;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.MatrixState;
import org.rankwise.mcmc.gibbs.state.RowMatrixState;
import org.rankwise.mcmc.gibbs.state.RowScales;
import org.rankwise.mcmc.gibbs.state.SideState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * The exact invariance test. A prior draw is a posterior draw for the data simulated from it, so a
 * correct block changes no statistic's expectation, however slowly it mixes. Each block is tried
 * alone, then the whole sweep, then each block with a planted bug.
 */
final class Invariance {
  private static final int REPLICATES = 2500;

  /**
   * About 10,000 comparisons at this many standard errors raise a false alarm once in 170 seeds.
   */
  private static final double ALARM = 5;

  private Invariance() {}

  /** Takes a source of replicates, each of which makes any number of states at one joint draw. */
  static void check(Problem template, Function<Rng, Function<Rng, GibbsState>> source) {
    Rng rng = Rng.stream(1);
    Map<String, Move> blocks = Map.of();
    boolean cached = new Sweep(template, 1).isCached();
    Map<String, List<SummaryStatistics>> changes = new LinkedHashMap<>();
    for (int replicate = 0;
        replicate < (template.cells().count() > 100 ? REPLICATES / 5 : REPLICATES);
        replicate++) {
      Function<Rng, GibbsState> states = source.apply(rng);
      GibbsState first = states.apply(rng);
      double[] before = statistics(first);
      // Cached blocks hold the data, so they are made anew for each data set.
      if (replicate == 0 || cached) {
        blocks = candidates(new Sweep(first.problem, 1).blocks(first), first);
      }
      blocks.forEach(
          (label, block) -> {
            GibbsState state = states.apply(rng);
            block.update(state, rng);
            double[] after = statistics(state);
            List<SummaryStatistics> change =
                changes.computeIfAbsent(
                    label,
                    key -> Stream.generate(SummaryStatistics::new).limit(after.length).toList());
            for (int k = 0; k < after.length; k++) {
              // Changes this small are rounding in quantities that the block preserves.
              change
                  .get(k)
                  .addValue(Math.abs(after[k] - before[k]) < 1e-7 ? 0 : after[k] - before[k]);
            }
          });
    }
    SoftAssertions softly = new SoftAssertions();
    for (String label : changes.keySet().stream().filter(key -> !key.startsWith("bug")).toList()) {
      double score = largestScore(changes.get(label));
      softly.assertThat(score).as(label).isLessThan(ALARM);
      // A block with nothing to move in this model scores exactly zero.
      if (score > 0) {
        softly
            .assertThat(largestScore(changes.get("bug in " + label)))
            .as("bug in " + label)
            .isGreaterThan(ALARM);
      }
    }
    softly.assertThat(largestScore(changes.get("sweep"))).isPositive();
    softly.assertAll();
  }

  /** Returns a table of ones in which each cell is observed with a probability. */
  static Table pattern(int rows, int columns, double share, boolean repeats, Rng rng) {
    Table names = Table.of(new double[rows][columns]);
    TableBuilder builder = Table.builder(names.rowNames(), names.columnNames()).allowRepeats();
    for (int cell = 0; cell < rows * columns * (repeats ? 2 : 1); cell++) {
      if (rng.nextDouble() < share) {
        builder.add(cell / columns % rows, cell % columns, 1);
      }
    }
    return builder.build();
  }

  private static Map<String, Move> candidates(List<Move> sweep, GibbsState first) {
    Map<String, Move> sound = new LinkedHashMap<>();
    sweep.stream()
        .flatMap(
            block ->
                block instanceof RowFormSchedule schedule
                    ? schedule.forms().stream()
                    : Stream.of(block))
        .forEach(block -> sound.merge(block.getClass().getSimpleName(), block, Invariance::both));
    if (!sound.containsKey("OfRows")) {
      sound.put("RowBlock", new RowBlock(true));
      sound.put("relaxed RowBlock", new RowBlock(false));
    }
    if (sound.containsKey(CollapsedBlock.class.getSimpleName())) {
      sound.put("several trajectories", Invariance::followTrajectories);
    }
    if (sound.containsKey(CollapsedSweep.class.getSimpleName())) {
      sound.putAll(ObservedMoves.of(first));
    }
    // Alone it moves no parameter, so it is tried with a move that relies on it.
    Move relying =
        sound.containsKey("ColumnBlock")
            ? both(new RowBlock(false), new ColumnBlock())
            : new NoiseBlock(Optional.empty());
    sound.computeIfPresent("Augmentation", (label, block) -> both(block, relying));
    sound.put("sweep", sweep.stream().reduce(Invariance::both).orElseThrow());
    Map<String, Move> all = new LinkedHashMap<>(sound);
    sound.forEach((label, block) -> all.put("bug in " + label, withMisreadScales(block)));
    return all;
  }

  private static Move both(Move first, Move second) {
    return (state, rng) -> {
      first.update(state, rng);
      second.update(state, rng);
    };
  }

  /** A table this small gets one trajectory a sweep, so the moves between them are tried apart. */
  private static void followTrajectories(GibbsState state, Rng rng) {
    if (CovarianceDraw.suits(state)) {
      DMatrixRMaj residual = CompletedNoise.draw(state, rng).noise();
      state.latentTerms().forEach(term -> Dense.addOuter(1, term.features(), term.right, residual));
      new CovarianceDraw().run(state, Dense.gram(residual), 3, 4, rng);
      new RowBlock(true).update(state, rng);
    }
  }

  /**
   * The planted bug: the block takes every noise sd and prior scale for twice what it is. Under a
   * link, which has no noise sd, it also takes the loadings for half what they are. A few cells say
   * little of cutpoints, so there the factor is five, and the cutpoints are misread too.
   */
  private static Move withMisreadScales(Move block) {
    return (state, rng) -> {
      double shift = Math.log(state.problem.parameters().hasCutpoints() ? 5 : 2);
      shiftScales(state, shift);
      block.update(state, rng);
      shiftScales(state, -shift);
    };
  }

  private static void shiftScales(GibbsState state, double shift) {
    Arrays.setAll(state.logSd, group -> state.logSd[group] + shift);
    if (state.problem.parameters().hasCutpoints()) {
      state.setParameters(Arrays.stream(state.parameters()).map(free -> free + shift).toArray());
    }
    if (state.problem.links().count() > 0) {
      state.terms.forEach(term -> CommonOps_DDRM.scale(Math.exp(-shift), term.right));
      state.meanChanged();
    }
    for (TermState term : state.terms) {
      if (term instanceof FactorState factors) {
        Arrays.setAll(factors.scales.logs, k -> factors.scales.logs[k] + shift);
      } else if (term instanceof EffectState effects) {
        Arrays.setAll(effects.scales.logs, k -> effects.scales.logs[k] + shift);
      } else if (term instanceof RowMatrixState rows) {
        rows.logScale += shift;
      } else {
        ((MatrixState) term).logScale += shift;
      }
    }
  }

  private static double largestScore(List<SummaryStatistics> changes) {
    return changes.stream()
        .filter(change -> change.getVariance() != 0)
        .mapToDouble(
            change -> Math.abs(change.getMean()) / Math.sqrt(change.getVariance() / change.getN()))
        .max()
        .orElse(0);
  }

  /** Bounded functions of the parameters and the data, since the priors have heavy tails. */
  private static double[] statistics(GibbsState state) {
    DoubleStream.Builder logs = DoubleStream.builder();
    state.terms.forEach(term -> addTerm(term, logs));
    Arrays.stream(state.logSd).forEach(u -> logs.add(u).add(u - state.logCentre));
    logs.add(state.logCentre);
    Arrays.stream(state.parameters()).limit(4).forEach(logs);
    state.effectsChanged();
    if (state.problem.likelihood() instanceof GaussianMixtureLikelihood
        && state.parameters().length == 0) {
      logs.add(Math.log(state.weight(0)));
      logs.add(Math.log(Matrices.dot(state.residual(), state.slopes()) / state.cells.count()));
      logs.add(Math.log(state.residual()[0] * state.slopes()[0]));
    } else {
      // Some moves leave the augmentation stale, so the fit is judged without it.
      CellDensity density = new CellDensity(state.problem, state.variances(), state.parameters());
      double[] means = state.means();
      logs.add(
          IntStream.range(0, means.length)
                  .mapToDouble(cell -> density.value(cell, means[cell]))
                  .average()
                  .orElseThrow()
              + 1);
      logs.add(means[0]).add(density.slope(0, means[0])).add(density.slope(1, means[1]));
    }
    return logs.build()
        .flatMap(log -> DoubleStream.of(Math.atan(log / 2), 1 / (1 + log * log)))
        .toArray();
  }

  private static void addTerm(TermState term, DoubleStream.Builder logs) {
    logs.add(Math.log(Math.abs(term.factors().entry(0, term.term.columns().indices()[0]))));
    if (term instanceof EffectState effects) {
      double squares =
          Matrices.columnSquares(Matrices.transpose(effects.transposed))[effects.freeColumns[0]];
      logs.add(effects.scales.logShared)
          .add(effects.scales.logs[0])
          .add(Math.log(squares) - 2 * effects.scales.logs[0]);
      logs.add(effects.scales.logs[0] - effects.scales.logShared);
      return;
    }
    double[] squares = Matrices.columnSquares(term.right);
    logs.add(Math.log(squares[0]));
    if (term instanceof FactorState factors) {
      DMatrixRMaj left = Dense.gram(factors.left());
      double[] scales = factors.scales.logs;
      if (factors.leftSide instanceof RowScales rows) {
        logs.add(rows.logs()[0]).add(rows.logs()[2]);
      }
      addSide(factors.leftSide, factors.left(), 0.5 * Math.log(factors.leftVariance), logs);
      addSide(factors.rightSide, factors.right, scales[0], logs);
      logs.add(factors.scales.logShared).add(scales[1]).add(scales[0] - factors.scales.logShared);
      logs.add(Math.log(squares[0]) - 2 * scales[0]).add(Math.log(squares[1]) - 2 * scales[1]);
      logs.add(Math.log(left.get(0, 0)))
          .add(Math.log(left.get(1, 1)))
          .add(Math.log(Math.abs(left.get(0, 1))));
    } else if (term instanceof RowMatrixState rows) {
      logs.add(rows.logScale)
          .add(Math.log(Matrices.columnSquares(term.features())[0]) - 2 * rows.logScale);
    } else {
      double logScale = ((MatrixState) term).logScale;
      logs.add(logScale).add(Math.log(squares[0]) - 2 * logScale);
    }
  }

  /** Adds the first and last parameters, and the first factor's entries as standard normals. */
  private static void addSide(
      SideState side, DMatrixRMaj entries, double logScale, DoubleStream.Builder logs) {
    if (side instanceof EntrywiseSide own) {
      double[] free = own.values.coordinates();
      logs.add(free[0]).add(free[free.length - 1]);
      for (int row : new int[] {0, entries.numRows - 1}) {
        logs.add(
            (entries.get(row, 0) * Math.exp(-logScale) - own.law().means().get(row, 0))
                * Math.sqrt(own.law().precisions().get(row, 0)));
      }
    }
  }
}
