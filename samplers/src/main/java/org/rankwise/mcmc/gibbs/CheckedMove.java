package org.rankwise.mcmc.gibbs;

import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.chain.Failures;
import org.rankwise.mcmc.gibbs.moves.Move;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.TermState;

/** Runs a block of the sweep, and names it if it meets or leaves a number that is not finite. */
final class CheckedMove {
  private CheckedMove() {}

  static void run(Move block, GibbsState state, Rng rng) {
    Parallel.stopIfInterrupted();
    try {
      block.update(state, rng);
      for (TermState term : state.terms) {
        if (!Double.isFinite(Matrices.dot(term.right.data, term.right.data))) {
          throw new ArithmeticException("Term '" + term.term.name() + "' is no longer finite.");
        }
      }
    } catch (ArithmeticException failure) {
      throw Failures.located("In the block that draws " + block.draws(), failure);
    }
  }
}
