package org.rankwise.mode.descent;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.problem.Links;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.likelihood.SmoothLikelihood;
import org.rankwise.mode.descent.Update.Iterate;
import org.rankwise.mode.lasso.Accuracy;

/**
 * Accelerated block proximal gradient descent on loss + penalties, with a block for each term. Each
 * sweep starts from Nesterov's extrapolation of the last two; one that raises the objective is
 * taken back and the momentum restarts, so the objective never rises.
 */
public final class Descent {
  /** The share of the data's size that is added to the residual's, so that exact fits converge. */
  private static final double EXACT_FIT = 1e-4;

  private static final double ROUNDING = 1e-13;

  /** A likelihood that needs steps this much shorter than the first guess is not smooth here. */
  private static final double MAX_CAUTION = 1e15;

  private final Accuracy accuracy;
  private final TileGrid grid;
  private final boolean searchesStep;
  private final double dataSize;
  private final List<Placement> placements = new ArrayList<>();
  private final List<Update> updates = new ArrayList<>();
  private List<Iterate> current = new ArrayList<>();
  private List<Iterate> previous;
  private double objective;
  private double residual;
  private double stationarity = Double.POSITIVE_INFINITY;
  private double backtracking = 1;
  private int sweepsSinceRestart;

  /**
   * Where a descent ended.
   *
   * @param terms each term's matrix in working units, over its own rows and columns
   */
  public record Result(
      List<Factors> terms,
      double objective,
      int iterations,
      double stationarity,
      boolean converged) {}

  private Descent(Problem problem, Map<String, Factors> start, Controls controls) {
    accuracy = controls.accuracy();
    grid = new TileGrid(problem);
    searchesStep =
        Links.members(problem.likelihood()).stream()
            .anyMatch(own -> !Double.isFinite(((SmoothLikelihood) own).curvatureBound(1)));
    dataSize = residualSize();
    for (WorkingTerm term : problem.terms()) {
      Placement placement = new Placement(term, grid);
      Update update =
          Update.of(term, placement, controls.fullDecompositions(), Rng.stream(0, updates.size()));
      Factors zero =
          new Factors(
              new DMatrixRMaj(placement.rows(), 0), new DMatrixRMaj(placement.columns(), 0));
      placements.add(placement);
      updates.add(update);
      current.add(update.start(start.getOrDefault(term.name(), zero)));
    }
    previous = current;
    restart();
    residual = residualSize();
    objective = requireFinite(grid.sum(Tile::loss)) + penalty(current);
  }

  /** Descends from the given matrices, by term name, and from zero for the other terms. */
  public static Result run(Problem problem, Map<String, Factors> start, Controls controls) {
    return PlainRegression.suits(problem)
        ? PlainRegression.run(problem, start, controls.accuracy())
        : new Descent(problem, start, controls).run();
  }

  private Result run() {
    int iterations = 0;
    boolean converged = false;
    while (!converged && iterations < accuracy.maxIterations() && backtracking < MAX_CAUTION) {
      accuracy.checkCancelled();
      // Only a plain sweep, on means free of accumulated rounding, can vouch for a solution.
      boolean checksConvergence = stationarity <= accuracy.tolerance();
      if (checksConvergence) {
        restart();
      }
      converged =
          advance(checksConvergence) && checksConvergence && stationarity <= accuracy.tolerance();
      iterations++;
      accuracy
          .progress()
          .report("map", iterations, converged ? iterations : accuracy.maxIterations());
    }
    List<Factors> terms = current.stream().map(Iterate::matrix).toList();
    return new Result(terms, requireFinite(objective), iterations, stationarity, converged);
  }

  /** Tries one sweep, and tells whether it was kept. */
  private boolean advance(boolean checksConvergence) {
    double momentum = sweepsSinceRestart / (sweepsSinceRestart + 3.0);
    List<Iterate> next = sweep(momentum, new Update.StepRule(backtracking, checksConvergence));
    double reached = grid.sum(Tile::loss) + penalty(next);

    double rounding = ROUNDING * (Math.abs(objective) + dataSize * residual);
    double violation = Math.sqrt(next.stream().mapToDouble(Iterate::violation).sum());
    // A step within the true curvature gains at least violation^2 / (2 backtracking).
    double due = searchesStep && momentum == 0 ? 0.4 * violation * violation / backtracking : 0;
    boolean descended = Double.isFinite(reached) && reached <= objective - due + rounding;
    if (!descended && (momentum > 0 || searchesStep)) {
      backtracking *= momentum > 0 ? 1 : 2;
      restart();
      return false;
    }

    residual = residualSize();
    double measured = violation == 0 ? 0 : violation / (residual + EXACT_FIT * dataSize);
    // Once rounding hides the objective's changes, a growing step is the only sign of overshoot.
    boolean overshot = reached > objective - rounding && measured > stationarity;
    sweepsSinceRestart = overshot ? 0 : sweepsSinceRestart + 1;
    objective = requireFinite(reached);
    stationarity = measured;
    previous = current;
    current = next;
    return true;
  }

  private List<Iterate> sweep(double momentum, Update.StepRule rule) {
    grid.forEach(tile -> tile.extrapolate(momentum));
    List<Iterate> next = new ArrayList<>();
    for (int t = 0; t < updates.size(); t++) {
      Factors last = current.get(t).matrix();
      Factors from =
          momentum == 0
              ? last
              : Combinations.sum(1 + momentum, last, -momentum, previous.get(t).matrix());
      next.add(updates.get(t).step(from, current.get(t), rule));
      placements.get(t).add(Combinations.sum(1, next.get(t).matrix(), -1, from));
    }
    return next;
  }

  /** Drops the momentum and works the means out afresh from the current iterate. */
  private void restart() {
    sweepsSinceRestart = 0;
    grid.forEach(Tile::clear);
    for (int t = 0; t < current.size(); t++) {
      placements.get(t).add(current.get(t).matrix());
    }
  }

  private double residualSize() {
    return Math.sqrt(grid.sum(Tile::residualSquares));
  }

  private static double penalty(List<Iterate> iterates) {
    return iterates.stream().mapToDouble(Iterate::penalty).sum();
  }

  static double requireFinite(double value) {
    if (!Double.isFinite(value)) {
      throw new BadInputException(
          "The objective became "
              + value
              + ". Check that the noise variance suits the size of the data, and that the likelihood and priors are finite at the start.");
    }
    return value;
  }
}
