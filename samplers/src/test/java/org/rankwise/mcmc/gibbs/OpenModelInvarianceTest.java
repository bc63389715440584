package org.rankwise.mcmc.gibbs;

import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.SideParameters;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.ColumnScales;
import org.rankwise.mcmc.gibbs.moves.Augmentation;
import org.rankwise.mcmc.gibbs.state.EffectState;
import org.rankwise.mcmc.gibbs.state.EntrywiseSide;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.MatrixState;
import org.rankwise.mcmc.gibbs.state.RowMatrixState;
import org.rankwise.mcmc.gibbs.state.SideState;
import org.rankwise.mcmc.gibbs.state.TermState;
import org.rankwise.mcmc.simulate.JointDraw;
import org.rankwise.mcmc.simulate.Simulator;
import org.rankwise.mcmc.simulate.TermValue;
import org.rankwise.model.Model;
import org.rankwise.testing.OpenModels;

/**
 * The {@link Invariance} test of groups, designs, offsets, side priors, and likelihoods with
 * parameters or limits.
 */
class OpenModelInvarianceTest {
  static Stream<Arguments> models() {
    return OpenModels.on(Invariance.pattern(7, 3, 0.8, false, Rng.stream(3))).entrySet().stream()
        .map(entry -> Arguments.of(entry.getKey(), entry.getValue()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void blocksLeaveThePosteriorInvariantAndPlantedBugsDoNot(String name, Model model) {
    Simulator simulator = new Simulator(model, table -> true);
    Invariance.check(
        Problem.of(model),
        source -> {
          JointDraw truth = simulator.draw(source);
          Problem problem = Problem.of(truth.model());
          return rng -> stateAt(truth, problem, simulator.ranks(), rng);
        });
  }

  private static GibbsState stateAt(JointDraw truth, Problem problem, int[] ranks, Rng rng) {
    GibbsState state = new GibbsState(problem, ranks, rng);
    for (int t = 0; t < ranks.length; t++) {
      set(state.terms.get(t), truth.terms().get(t));
    }
    System.arraycopy(truth.logSd(), 0, state.logSd, 0, state.logSd.length);
    state.logCentre = truth.logCentre();
    state.setParameters(truth.likelihood().clone());
    state.effectsChanged();
    new Augmentation(Augmentation.suitsLinks(problem)).update(state, rng);
    return state;
  }

  private static void set(TermState term, TermValue value) {
    Factors factors = value.factors();
    if (term instanceof FactorState factored) {
      factored.setLeft(factors.left().copy());
      factored.right = factors.right().copy();
      set(factored.scales, value);
      set(factored.leftSide, value.sides().get(0));
      set(factored.rightSide, value.sides().get(1));
    } else if (term instanceof EffectState effects) {
      effects.transposed =
          factors.left() == null ? factors.right().copy() : Matrices.transpose(factors.left());
      set(effects.scales, value);
    } else if (term instanceof RowMatrixState rows) {
      rows.matrix = factors.left().copy();
      rows.logScale = Math.log(value.scale()[0]);
    } else {
      term.right = factors.right().copy();
      ((MatrixState) term).logScale = Math.log(value.scale()[0]);
    }
  }

  /** Every such term here learns its shared scale, which comes last. */
  private static void set(ColumnScales scales, TermValue value) {
    double[] logs = value.logScales();
    scales.logShared = logs[logs.length - 1];
    Arrays.setAll(scales.logs, k -> scales.logShared + (scales.learnsEach() ? logs[k] : 0));
  }

  private static void set(SideState side, SideParameters drawn) {
    if (side instanceof EntrywiseSide own) {
      own.values.read(drawn.coordinates(), 0);
      own.valuesChanged();
    }
  }
}
