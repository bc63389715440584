package org.rankwise.mcmc.gibbs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.CellDensity;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Modules;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/**
 * The exact invariance test. A prior draw is a posterior draw for the data simulated from it, so a
 * correct block changes no statistic's expectation, however slowly it mixes. Each block is tried
 * alone, then the whole sweep, then each block with a planted bug.
 */
class BlockInvarianceTest {
  private static final int REPLICATES = 2500;

  /** About 4000 comparisons at this many standard errors raise a false alarm once in 400 seeds. */
  private static final double ALARM = 5;

  static Stream<Arguments> models() {
    Rng rng = Rng.stream(3);
    Table tall = Table.of(rng.normals(7, 3));
    Table wide = Table.of(rng.normals(7, 9));
    Model holes = Model.of(pattern(7, 3, 0.7, false, rng));
    Term intercept = Terms.intercept(Priors.normal(1));
    Term latent = Terms.lowRank("L", Priors.factors(2));
    return Stream.of(
        Arguments.of(
            "default",
            holes
                .plus(intercept)
                .plus(Terms.regression("B", tall, Priors.factors(2)))
                .plus(latent)),
        Arguments.of(
            "wide, Student-t, repeats",
            Model.of(pattern(7, 3, 0.7, true, rng))
                .likelihood(Likelihoods.studentT(4, Noise.shared()))
                .plus(Terms.regression("B", wide, Priors.factors(2)))
                .plus(latent)),
        Arguments.of(
            "row-sparse",
            holes.plus(Terms.regression("B", tall, Priors.sparseFactors(2))).plus(latent)),
        Arguments.of(
            "row-sparse, wide", holes.plus(Terms.regression("B", wide, Priors.sparseFactors(2)))),
        Arguments.of(
            "cached, learned tau",
            holes.plus(intercept).plus(Terms.regression("B", tall, Priors.spectralStudent()))),
        Arguments.of(
            "cached, wide, fixed tau",
            holes.plus(Terms.regression("B", wide, Priors.spectralStudent(2)))),
        Arguments.of(
            "cached, more holes than predictors",
            Model.of(pattern(24, 3, 0.5, false, Rng.stream(5)))
                .plus(
                    Terms.regression(
                        "B", Table.of(Rng.stream(6).normals(24, 2)), Priors.spectralStudent(0.3)))),
        Arguments.of(
            "ridge, fixed factors",
            holes
                .likelihood(Likelihoods.gaussian(Noise.shared()))
                .plus(Terms.regression("B", tall, Priors.normal()))
                .plus(Terms.lowRank("L", Priors.fixedFactors(2, 0.6)))),
        Arguments.of(
            "spectral completion", holes.plus(Terms.lowRank("L", Priors.spectralStudent()))),
        Arguments.of(
            "sparse",
            Model.of(pattern(14, 9, 0.12, false, rng))
                .plus(Terms.intercept(Priors.normal()))
                .plus(Terms.rowEffects())
                .plus(latent)),
        Arguments.of(
            "linked",
            linked(pattern(7, 6, 0.85, false, rng), 2)
                .plus(
                    Terms.regression("B", tall, Priors.factors(2)).on(List.of("a"), List.of("v")))),
        Arguments.of("linked, holes filled", linked(pattern(26, 26, 0.9, false, rng), 12)));
  }

  static Stream<Arguments> linkModels() {
    Rng rng = Rng.stream(3);
    Table tall = Table.of(rng.normals(7, 3));
    Table wide = Table.of(rng.normals(7, 9));
    Model holes = Model.of(pattern(7, 3, 0.7, false, rng));
    Term intercept = Terms.intercept(Priors.normal(1));
    Term latent = Terms.lowRank("L", Priors.factors(2));
    Term bounded = Terms.lowRank("L", Priors.fixedFactors(2, 0.6));
    return Stream.of(
        Arguments.of(
            "Polya-Gamma, mixed",
            holes
                .likelihood(
                    Likelihoods.byColumn(
                        List.of(
                            Likelihoods.bernoulli(),
                            Likelihoods.gaussian(),
                            Likelihoods.binomial(4))))
                .plus(intercept)
                .plus(Terms.regression("B", tall, Priors.factors(2)))
                .plus(latent)),
        Arguments.of(
            "Newton, learned scales",
            Model.of(pattern(7, 3, 0.7, true, Rng.stream(4)))
                .likelihood(Likelihoods.binomial(12))
                .plus(intercept)
                .plus(Terms.rowEffects())
                .plus(latent)),
        // Under half-Cauchy scales a count could overflow.
        Arguments.of(
            "Newton, counts",
            holes
                .likelihood(
                    Likelihoods.byColumn(
                        List.of(
                            Likelihoods.poisson(),
                            Likelihoods.negativeBinomial(),
                            Likelihoods.studentT())))
                .plus(intercept)
                .plus(Terms.regression("B", wide, Priors.fixedFactors(2, 0.3)))
                .plus(bounded)));
  }

  private static Model linked(Table cells, int rank) {
    Table y =
        cells.withSets(
            Partition.of(List.of("a", "b"), cells.rows() / 2, (cells.rows() + 1) / 2),
            Partition.of(List.of("u", "v"), cells.columns() / 2, cells.columns() / 2));
    List<Term> modules =
        List.of(
            Modules.of(List.of("a", "b"), List.of("u", "v")),
            Modules.of(List.of("a"), List.of("u", "v")),
            Modules.of(List.of("a", "b"), List.of("u")));
    return Models.linked(y, modules)
        .mapTerms(term -> term.withPrior(Priors.factors(rank)))
        .plus(Terms.rowEffects());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"models", "linkModels"})
  void blocksLeaveThePosteriorInvariantAndPlantedBugsDoNot(String name, Model model) {
    Problem template = Problem.of(model.scaling(Scaling.NONE));
    Sweep sweep = new Sweep(template, 1);
    Map<String, Move> blocks = new LinkedHashMap<>();
    Rng rng = Rng.stream(1);
    Map<String, List<SummaryStatistics>> changes = new LinkedHashMap<>();
    for (int replicate = 0;
        replicate < (template.cells().count() > 100 ? REPLICATES / 5 : REPLICATES);
        replicate++) {
      PriorDraw draw = new PriorDraw(template, rng);
      double[] before = statistics(draw.state(rng));
      // Cached blocks hold the data, so they are made anew for each data set.
      if (replicate == 0 || sweep.isCached()) {
        blocks = candidates(new Sweep(draw.problem, 1).blocks());
      }
      blocks.forEach(
          (label, block) -> {
            GibbsState state = draw.state(rng);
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
    for (String label : changes.keySet().stream().filter(key -> !key.startsWith("bug")).toList()) {
      double score = largestScore(changes.get(label));
      assertThat(score).as(label).isLessThan(ALARM);
      // A block with nothing to move in this model scores exactly zero.
      if (score > 0) {
        assertThat(largestScore(changes.get("bug in " + label)))
            .as("bug in " + label)
            .isGreaterThan(ALARM);
      }
    }
    assertThat(largestScore(changes.get("sweep"))).isPositive();
  }

  private static Map<String, Move> candidates(List<Move> sweep) {
    Map<String, Move> sound = new LinkedHashMap<>();
    sweep.stream()
        .flatMap(
            block ->
                block instanceof RowFormSchedule schedule
                    ? schedule.forms().stream()
                    : Stream.of(block))
        .forEach(block -> sound.put(block.getClass().getSimpleName(), block));
    if (!sound.containsKey("OfRows")) {
      sound.put("RowBlock", new RowBlock(true));
      sound.put("relaxed RowBlock", new RowBlock(false));
    }
    if (sound.containsKey("MarginalBlock")) {
      sound.put("several trajectories", BlockInvarianceTest::followTrajectories);
    }
    // Alone it moves no parameter, so it is tried with a move that relies on it.
    sound.computeIfPresent(
        "PolyaGammaBlock",
        (label, block) ->
            (state, rng) -> {
              block.update(state, rng);
              new RowBlock(false).update(state, rng);
            });
    sound.put("sweep", (state, rng) -> sweep.forEach(block -> block.update(state, rng)));
    Map<String, Move> all = new LinkedHashMap<>(sound);
    sound.forEach((label, block) -> all.put("bug in " + label, withMisreadScales(block)));
    return all;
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
   * link, which has no noise sd, it also takes the loadings for half what they are.
   */
  private static Move withMisreadScales(Move block) {
    return (state, rng) -> {
      shiftScales(state, Math.log(2));
      block.update(state, rng);
      shiftScales(state, -Math.log(2));
    };
  }

  private static void shiftScales(GibbsState state, double shift) {
    Arrays.setAll(state.logSd, group -> state.logSd[group] + shift);
    if (state.problem.links().count() > 0) {
      state.terms.forEach(term -> CommonOps_DDRM.scale(Math.exp(-shift), term.right));
      state.meanChanged();
    }
    for (TermState term : state.terms) {
      if (term instanceof FactorState factors) {
        Arrays.setAll(factors.logScale, k -> factors.logScale[k] + shift);
      } else if (term instanceof RowEffectState effects) {
        effects.logScale += shift;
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
    for (TermState term : state.terms) {
      double[] squares = Matrices.columnSquares(term.right);
      logs.add(Math.log(squares[0]))
          .add(Math.log(Math.abs(term.factors().entry(0, term.term.columns().indices()[0]))));
      if (term instanceof FactorState factors) {
        DMatrixRMaj left = Dense.gram(factors.left());
        if (factors.rowScales != null) {
          logs.add(factors.rowScales.logs()[0]).add(factors.rowScales.logs()[2]);
        }
        logs.add(factors.logShared)
            .add(factors.logScale[1])
            .add(factors.logScale[0] - factors.logShared);
        logs.add(Math.log(squares[0]) - 2 * factors.logScale[0])
            .add(Math.log(squares[1]) - 2 * factors.logScale[1]);
        logs.add(Math.log(left.get(0, 0)))
            .add(Math.log(left.get(1, 1)))
            .add(Math.log(Math.abs(left.get(0, 1))));
      } else if (term instanceof RowEffectState effects) {
        logs.add(effects.logScale)
            .add(Math.log(Matrices.columnSquares(term.features())[0]) - 2 * effects.logScale);
      } else {
        double logScale = ((MatrixState) term).logScale;
        logs.add(logScale).add(Math.log(squares[0]) - 2 * logScale);
      }
    }
    Arrays.stream(state.logSd).forEach(u -> logs.add(u).add(u - state.logCentre));
    logs.add(state.logCentre);
    state.meanChanged();
    if (state.problem.links().count() == 0) {
      logs.add(Math.log(state.weight(0)));
      logs.add(Math.log(Matrices.dot(state.residual(), state.slopes()) / state.cells.count()));
      logs.add(Math.log(state.residual()[0] * state.slopes()[0]));
    } else {
      // Some moves leave the augmentation stale, so the fit is judged without it.
      CellDensity density = new CellDensity(state.problem, state.variances());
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

  private static Table pattern(int rows, int columns, double share, boolean repeats, Rng rng) {
    Table names = Table.of(new double[rows][columns]);
    TableBuilder builder = Table.builder(names.rowNames(), names.columnNames()).allowRepeats();
    for (int cell = 0; cell < rows * columns * (repeats ? 2 : 1); cell++) {
      if (rng.nextDouble() < share) {
        builder.add(cell / columns % rows, cell % columns, 1);
      }
    }
    return builder.build();
  }
}
