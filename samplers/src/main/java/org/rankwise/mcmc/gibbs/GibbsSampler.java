package org.rankwise.mcmc.gibbs;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.EarlierFit;
import org.rankwise.core.problem.CellLikelihoods;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.moves.Augmentation;
import org.rankwise.mcmc.gibbs.moves.Move;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.MatrixState;
import org.rankwise.mcmc.gibbs.state.TermState;

/** One chain of the Gibbs sampler for a model. */
public final class GibbsSampler {
  private final GibbsState state;
  private final List<Move> blocks;
  private final Rng rng;
  private final ColumnUse use;

  /** Starts at random, or at an earlier fit; {@code ranks} gives each factor term's columns. */
  public GibbsSampler(Sweep sweep, int[] ranks, @Nullable Fit start, Rng rng) {
    this.rng = rng;
    state = new GibbsState(sweep.problem(), ranks, rng);
    state.threads = sweep.threads();
    for (TermState term : state.terms) {
      if (term instanceof MatrixState matrix) {
        matrix.hasRowForm = sweep.hasRowForm(term.term);
      }
    }
    blocks = sweep.blocks(state);
    use = new ColumnUse(state);
    if (start != null) {
      WarmStart.apply(state, EarlierFit.of(sweep.problem(), start, rng));
    }
    // Levels may be coded by any numbers, which no move should take for latent values.
    if (sweep.problem().parameters().hasCutpoints()) {
      new Augmentation(false).update(state, rng);
    }
  }

  /** Runs every block once. */
  public void sweep(boolean warmingUp) {
    state.warmingUp = warmingUp;
    // No rounding from an earlier sweep is carried over, so a restored chain continues exactly.
    state.effectsChanged();
    for (Move block : blocks) {
      CheckedMove.run(block, state, rng);
    }
    if (warmingUp) {
      use.observe();
    }
  }

  /** Returns the current parameters in original units. */
  public Draw draw() {
    return state.draw();
  }

  /** Returns the log likelihood of the current parameters, in working units. */
  public double logLikelihood() {
    Problem problem = state.problem;
    Cells cells = problem.cells();
    double[] means = state.means();
    double[] variances = state.variances();
    CellLikelihoods likelihoods = state.likelihoods();
    Likelihood[] own = likelihoods.as(Likelihood.class);
    double sum = 0;
    for (int cell = 0; cell < means.length; cell++) {
      sum +=
          problem.weight(cell)
              * own[likelihoods.place(cell)].logDensity(
                  cells.values()[cell],
                  means[cell] + problem.offset(cell),
                  variances[cells.varianceIndex(cell)]);
    }
    return sum;
  }

  /** Saves or restores the chain. */
  public void saveOrRestore(Checkpoint checkpoint) {
    checkpoint.stream(rng);
    state.saveOrRestore(checkpoint);
    blocks.forEach(block -> block.saveOrRestore(checkpoint));
    use.saveOrRestore(checkpoint);
  }

  void grow(int term, int rank) {
    ((FactorState) state.terms.get(term)).grow(rank, rng);
    use.restart();
  }

  ColumnUse use() {
    return use;
  }

  GibbsState state() {
    return state;
  }
}
