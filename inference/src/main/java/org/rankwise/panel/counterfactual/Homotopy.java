package org.rankwise.panel.counterfactual;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ejml.dense.row.NormOps_DDRM;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.panel.counterfactual.PenalisedProblem.Solution;
import org.rankwise.prior.Priors;

/**
 * Lowers lambda in small steps from where L is zero, each fit starting from the last. Under SCAD
 * and MCP this order defines the estimate: a cold start admits spurious factors. Their fit does not
 * change while lambda is above the residual's spectral norm, so such stretches are leapt.
 */
final class Homotopy {
  private static final double CONCAVE_RATIO = 0.9;
  private static final double CONVEX_RATIO = 0.8;

  /** Just below the point of entry, factors come in one at a time. */
  private static final double ENTRY = 0.98;

  /** The path ends at this share of the largest useful lambda. */
  private static final double SHORTEST = 1e-4;

  private static final double ROUGH = 1e-3;
  private static final int ROUGH_SWEEPS = 300;
  private static final double TIGHT = 1e-7;

  final PenalisedProblem problem;

  /** The least lambda at which L is zero. */
  final double largest;

  private final Penalty penalty;
  private final OptionalDouble gamma;
  private final PosteriorMode tight;
  private final PosteriorMode rough;
  private final List<Solution> stages = new ArrayList<>();

  Homotopy(PenalisedProblem problem, Penalty penalty, EstimatorOptions options) {
    this.problem = problem;
    this.penalty = penalty;
    gamma = options.gamma;
    tight = PosteriorMode.solver().tolerance(TIGHT).progress(options.progress);
    rough = tight.tolerance(ROUGH).maxIterations(ROUGH_SWEEPS);
    Solution plain =
        problem.solve(
            Double.POSITIVE_INFINITY, Priors.rankAtMost(0), null, tight.tolerance(TIGHT / 100));
    stages.add(plain);
    double size = NormOps_DDRM.normF(Observations.masked(plain.fitted(), problem.cells));
    largest = NormOps_DDRM.normF(plain.residual()) > 1e-10 * size ? problem.entry(plain) : 0;
  }

  /** Returns a rough fit along the path, if the path is that long. The first has L = 0. */
  synchronized Optional<Solution> stage(int index) {
    while (stages.size() <= index) {
      Solution last = stages.get(stages.size() - 1);
      double lambda = below(last);
      if (!(lambda > SHORTEST * largest)) {
        return Optional.empty();
      }
      Solution next = solve(lambda, last, rough);
      double entry = penalty == Penalty.NUCLEAR ? lambda : problem.entry(next);
      // The middle of a flat stretch has the same rank in most folds and placebos.
      stages.add(
          entry < CONCAVE_RATIO * lambda
              ? solve(Math.sqrt(lambda * Math.max(entry, SHORTEST * lambda)), next, rough)
              : next);
    }
    return Optional.of(stages.get(index));
  }

  /** Returns the fit with L = 0. */
  Solution plain() {
    return stage(0).orElseThrow();
  }

  /** Returns the first fit of this rank or, if the path passes it by, the last of a lower one. */
  Solution ofRank(int rank) {
    Solution chosen = plain();
    for (int index = 1; chosen.rank() < rank; index++) {
      Optional<Solution> next = stage(index).filter(stage -> stage.rank() <= rank);
      if (next.isEmpty()) {
        break;
      }
      chosen = next.get();
    }
    return chosen;
  }

  /** Goes on from a fit to a smaller lambda, roughly. */
  Solution descend(Solution from, double target) {
    if (target >= largest || largest == 0) {
      return from;
    }
    Solution current = from;
    for (double lambda = below(current); lambda > target; lambda = below(current)) {
      current = solve(lambda, current, rough);
    }
    return solve(target, current, rough);
  }

  /** Solves again at the same lambda, to the final tolerance. */
  Solution polish(Solution solution) {
    return Double.isFinite(solution.lambda())
        ? solve(solution.lambda(), solution, tight)
        : solution;
  }

  private double below(Solution last) {
    if (penalty == Penalty.NUCLEAR) {
      return CONVEX_RATIO * Math.min(largest, last.lambda());
    }
    return Math.min(CONCAVE_RATIO * last.lambda(), ENTRY * problem.entry(last));
  }

  private Solution solve(double lambda, Solution start, PosteriorMode solver) {
    return problem.solve(lambda, penalty.prior(lambda, gamma), start, solver);
  }
}
