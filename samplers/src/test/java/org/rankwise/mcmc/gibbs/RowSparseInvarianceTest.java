package org.rankwise.mcmc.gibbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.mcmc.gibbs.moves.CollapsedBlock;
import org.rankwise.mcmc.gibbs.moves.CovarianceDraw;
import org.rankwise.mcmc.gibbs.moves.GaugeBlock;
import org.rankwise.mcmc.gibbs.moves.Move;
import org.rankwise.mcmc.gibbs.moves.ScaleBlock;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.LoadingShape;
import org.rankwise.mcmc.gibbs.state.RowScales;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/**
 * The invariance test of {@link BlockInvarianceTest} for what the row-sparse prior learns besides:
 * the tails of its row scales, and the correlation of its loadings.
 */
class RowSparseInvarianceTest {
  private static final int REPLICATES = 1500;

  /** Some 60 comparisons at this many standard errors raise a false alarm once in 2000 seeds. */
  private static final double ALARM = 4.5;

  /** K has these log eigenvalues, on the axes of a reflection. */
  private static final double[] LOG_VALUES = {1.5, 0, -1.5};

  private static final DMatrixRMaj AXES =
      Matrices.scaled(
          new DMatrixRMaj(new double[][] {{1, -2, -2}, {-2, 1, -2}, {-2, -2, 1}}), 1.0 / 3);

  @Test
  void theBlocksLeaveThePosteriorInvariantAndPlantedBugsDoNot() {
    Rng rng = Rng.stream(5);
    DMatrixRMaj pattern = rng.normals(7, 3);
    pattern.set(2, 1, Double.NaN);
    Problem template =
        Problem.of(
            Model.of(Table.of(pattern))
                .scaling(Scaling.NONE)
                .plus(Terms.regression("B", Table.of(rng.normals(7, 4)), Priors.sparseFactors(2)))
                .plus(Terms.lowRank("L", Priors.factors(2))));
    List<Move> blocks = new Sweep(template, 1).blocks(priorDraw(template, Rng.stream(0)).get());
    Move sweep = (state, stream) -> blocks.forEach(block -> block.update(state, stream));
    Move marginal = new CollapsedBlock(new CovarianceDraw());
    List<Move> sound = List.of(new GaugeBlock(), new ScaleBlock(), marginal, sweep);
    List<Move> bugs =
        List.of(
            misreading(new GaugeBlock(), term -> term.rightSide = shape(0)),
            misreading(new ScaleBlock(), term -> term.rightSide = shape(0)),
            misreading(marginal, term -> term.rightSide = shape(-1)),
            misreading(marginal, term -> ((RowScales) term.leftSide).power = 1));
    List<Move> moves = Stream.concat(sound.stream(), bugs.stream()).toList();
    Map<List<Integer>, SummaryStatistics> changes = new HashMap<>();
    for (int replicate = 0; replicate < REPLICATES; replicate++) {
      Supplier<GibbsState> states = priorDraw(template, rng);
      double[] before = statistics(states.get());
      for (int m = 0; m < moves.size(); m++) {
        GibbsState state = states.get();
        moves.get(m).update(state, rng);
        double[] after = statistics(state);
        for (int k = 0; k < after.length; k++) {
          changes
              .computeIfAbsent(List.of(m, k), any -> new SummaryStatistics())
              .addValue(Math.abs(after[k] - before[k]) < 1e-7 ? 0 : after[k] - before[k]);
        }
      }
    }
    double[] scores = new double[moves.size()];
    changes.forEach(
        (key, change) ->
            scores[key.get(0)] =
                Math.max(
                    scores[key.get(0)],
                    change.getVariance() == 0
                        ? 0
                        : Math.abs(change.getMean())
                            / Math.sqrt(change.getVariance() / REPLICATES)));
    assertThat(Arrays.stream(scores).limit(sound.size())).allMatch(z -> z > 0 && z < ALARM);
    assertThat(Arrays.stream(scores).skip(sound.size())).allMatch(z -> z > ALARM);
  }

  @Test
  void theShapeFollowsTheNoiseAndIgnoresTheSignal() {
    Rng rng = Rng.stream(6);
    DMatrixRMaj x = rng.normals(4000, 5);
    DMatrixRMaj noise = Dense.times(rng.normals(4000, 3), toPower(0.5));
    DMatrixRMaj quiet = precision(x, noise, Scaling.CENTER).orElseThrow();
    // An entry's sampling error is about 0.1 at this size.
    assertThat(quiet.data).containsExactly(toPower(-1).data, within(0.3));
    Dense.addTimes(10, x, rng.normals(5, 3), noise);
    assertThat(precision(x, noise, Scaling.CENTER).orElseThrow().data)
        .containsExactly(quiet.data, within(1e-9));
    assertThat(precision(x, noise, Scaling.NONE)).isEmpty();
    assertThat(precision(x, Dense.times(x, rng.normals(5, 3)), Scaling.CENTER)).isEmpty();
    assertThat(precision(rng.normals(20, 50), rng.normals(20, 9), Scaling.CENTER)).isPresent();
    assertThat(precision(rng.normals(20, 50), rng.normals(20, 10), Scaling.CENTER)).isEmpty();
  }

  private static Optional<DMatrixRMaj> precision(DMatrixRMaj x, DMatrixRMaj y, Scaling scaling) {
    Problem problem = Problem.of(Models.regression(Table.of(x), Table.of(y)).scaling(scaling));
    return LoadingShape.of(problem, problem.terms().get(1))
        .map(shape -> Dense.gram(shape.whiten(Matrices.identity(y.numCols))));
  }

  /** The planted bug: the move starts from a wrong K, or from wrong tails. */
  private static Move misreading(Move move, Consumer<FactorState> mistake) {
    return (state, rng) -> {
      FactorState term = (FactorState) state.terms.get(0);
      LoadingShape own = ((LoadingShape) term.rightSide);
      mistake.accept(term);
      ((LoadingShape) term.rightSide).power = own.power;
      move.update(state, rng);
      own.power = ((LoadingShape) term.rightSide).power;
      term.rightSide = own;
    };
  }

  /** Turns a draw with half-Cauchy rows and independent loadings into one from the whole prior. */
  private static Supplier<GibbsState> priorDraw(Problem template, Rng rng) {
    PriorDraw draw = new PriorDraw(template, rng);
    double[] noise = draw.state(rng).residual().clone();
    double shapePower = 1 + rng.normal();
    double freedom = Math.pow(RowScales.LIGHTEST, rng.nextDouble());
    double[] logs =
        DoubleStream.generate(
                () ->
                    0.5 * Math.log(Rng.gamma(rng, freedom / 2, 1) / Rng.gamma(rng, freedom / 2, 1)))
            .limit(4)
            .toArray();
    return () -> {
      GibbsState state = draw.state(rng);
      FactorState term = (FactorState) state.terms.get(0);
      term.rightSide = shape(1);
      ((LoadingShape) term.rightSide).power = shapePower;
      term.right = Dense.times(toPower(shapePower / 2), term.right);
      ((RowScales) term.leftSide).power = freedom;
      ((RowScales) term.leftSide).setLogs(logs.clone());
      term.setLeft(term.left());
      double[] values = state.cells.values();
      double[] residual = state.residual();
      Arrays.setAll(values, cell -> values[cell] - residual[cell] + noise[cell]);
      state.meanChanged();
      return state;
    };
  }

  private static LoadingShape shape(double power) {
    return new LoadingShape(Matrices.scaled(toPower(power), 7), "");
  }

  private static DMatrixRMaj toPower(double power) {
    return Dense.outer(
        Matrices.scaleColumns(
            AXES, Arrays.stream(LOG_VALUES).map(log -> Math.exp(power * log)).toArray()),
        AXES);
  }

  /** Bounded functions, since the priors have heavy tails. */
  private static double[] statistics(GibbsState state) {
    FactorState term = (FactorState) state.terms.get(0);
    DMatrixRMaj white =
        Dense.times(toPower(-((LoadingShape) term.rightSide).power / 2), term.right);
    double[] logs = ((RowScales) term.leftSide).logs();
    state.meanChanged();
    return DoubleStream.of(
            ((LoadingShape) term.rightSide).power - 1,
            Math.log(((RowScales) term.leftSide).power) - 1,
            Math.log(((RowScales) term.leftSide).power * Matrices.dot(logs, logs)) - 1,
            logs[0],
            term.scales.logs[0],
            Math.log(Matrices.columnSquares(white)[0]) - 2 * term.scales.logs[0],
            Math.log(Math.abs(Dense.inner(AXES, term.right).get(0, 1))) - term.scales.logs[1],
            Math.log(Math.abs(Dense.gram(term.left()).get(0, 1))) + 1,
            Math.log(Matrices.dot(state.residual(), state.slopes()) / state.cells.count()))
        .flatMap(value -> DoubleStream.of(Math.atan(value / 2), 1 / (1 + value * value)))
        .toArray();
  }
}
