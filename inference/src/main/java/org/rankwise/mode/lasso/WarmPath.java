package org.rankwise.mode.lasso;

import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Solves a sequence of problems, each from the solution of the one before. Not for sharing between
 * threads.
 *
 * @param <P> what tells the problems apart, such as lambda
 * @param <S> a solution
 */
public final class WarmPath<P, S> {
  private final BiFunction<P, S, S> solver;
  private S last;

  /** Takes the first start, and a solver that is given a problem and a start. */
  public WarmPath(S start, BiFunction<P, S, S> solver) {
    this.solver = solver;
    last = start;
  }

  /** Solves the next problem. */
  public S at(P problem) {
    last = solver.apply(problem, last);
    return last;
  }

  /** Solves these in turn, and returns the last solution: the start, if there has been none. */
  public S through(Stream<P> problems) {
    problems.forEachOrdered(this::at);
    return last;
  }
}
