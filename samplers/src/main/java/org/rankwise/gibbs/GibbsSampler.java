package org.rankwise.gibbs;

import java.util.List;
import org.rankwise.random.Rng;
import org.rankwise.result.Draw;

/** One chain of the Gibbs sampler for a model. */
public final class GibbsSampler {
  private final GibbsState state;
  private final List<Move> blocks;
  private final Rng rng;

  /** Makes a random start; {@code ranks} gives each factor term's number of columns. */
  public GibbsSampler(Sweep sweep, int[] ranks, Rng rng) {
    this.rng = rng;
    state = new GibbsState(sweep.problem(), ranks, rng);
    blocks = sweep.blocks();
  }

  /** Runs every block once. */
  public void sweep(boolean warmingUp) {
    state.warmingUp = warmingUp;
    for (Move block : blocks) {
      block.update(state, rng);
    }
  }

  /** Returns the current parameters in original units. */
  public Draw draw() {
    return state.draw();
  }

  /** Returns the log likelihood of the current parameters, in working units. */
  public double logLikelihood() {
    double[] residual = state.residual();
    double[] variances = state.variances();
    double[] observed = state.cells.values();
    double sum = 0;
    for (int cell = 0; cell < residual.length; cell++) {
      sum +=
          state
              .problem
              .likelihood()
              .logDensity(
                  observed[cell],
                  observed[cell] - residual[cell],
                  variances[state.cells.column(cell)]);
    }
    return sum;
  }

  GibbsState state() {
    return state;
  }
}
