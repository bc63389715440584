package org.rankwise.panel.counterfactual;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.check.Advice;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Summary;
import org.rankwise.panel.counterfactual.PenalisedProblem.Solution;

/**
 * The estimator of Farias, Li and Peng. It fits y = L + theta W to all cells under the nuclear
 * norm, and removes the penalty's bias: theta_d = Q'y / Q'Q, where Q is what the tangent space at L
 * leaves of the treatment indicator W.
 */
public final class JointDebiasing {
  /** A Q with less than this share of the squares of W identifies nothing. */
  private static final double ABSORBED = 1e-8;

  /** The correction needs a low rank: a tuned one is at most this share of the shorter side. */
  private static final double RANK_SHARE = 0.2;

  private JointDebiasing() {}

  /** Fits all observed cells, with lambda chosen on the untreated ones. */
  public static Counterfactual fit(Observations data, EstimatorOptions options) {
    PenalisedCompletion tuner = new PenalisedCompletion(data, Penalty.NUCLEAR, options);

    int last = data.covariates().size();
    DMatrixRMaj treatment = data.indicator(data.targets());
    List<DMatrixRMaj> regressors = new ArrayList<>(data.covariates());
    regressors.add(treatment);
    PenalisedProblem problem = new PenalisedProblem(data, data.observed(), regressors, options);
    Homotopy path = new Homotopy(problem, Penalty.NUCLEAR, options);
    Solution solution = path.polish(choose(data, path, tuner, options));

    Tangent tangent = problem.tangent(solution, problem.covariates.subList(0, last));
    DMatrixRMaj q = Observations.masked(tangent.residual(treatment), problem.cells);
    double squares = Matrices.dot(q, q);
    if (!(squares > ABSORBED * data.targets().cardinality())) {
      throw new BadInputException(
          "At rank "
              + solution.rank()
              + " the factors absorb the treatment, so its effect is not identified. "
              + Advice.MORE_PENALTY);
    }
    double correction = Matrices.dot(q, solution.residual()) / squares;
    double theta = solution.slopes().data[last] + correction;
    DMatrixRMaj rest = CommonOps_DDRM.add(solution.residual(), -correction, treatment, null);
    DMatrixRMaj restored = tangent.fit(rest);
    DMatrixRMaj untreated = CommonOps_DDRM.add(solution.fitted(), restored, null);
    CommonOps_DDRM.addEquals(untreated, -solution.slopes().data[last], treatment);
    // sum Q^2 var(noise) / |Q|^4, with each cell's variance from its own residual
    DMatrixRMaj weighted = CommonOps_DDRM.subtract(rest, restored, null);
    CommonOps_DDRM.elementMult(weighted, q);
    double inflation =
        tangent.freedom() > 1
            ? problem.cells.cardinality() / (tangent.freedom() - 1.0)
            : Double.NaN;
    double variance = inflation * Matrices.dot(weighted, weighted) / (squares * squares);
    MethodFindings findings = tuner.findings(solution, JointDebiasing::fit);
    return new TangentCounterfactual(data, problem, solution, untreated, findings) {
      @Override
      public double attEstimate() {
        return theta;
      }

      @Override
      double attVariance() {
        return variance;
      }

      // The fit has seen the treated cells, so the error of a cell's effect is not that of a
      // forecast.
      @Override
      public Summary untreated(int[] cells, double level) {
        return Intervals.none(estimate(cells));
      }
    };
  }

  private static Solution choose(
      Observations data, Homotopy path, PenalisedCompletion tuner, EstimatorOptions options) {
    if (options.lambda.isPresent()) {
      return path.descend(path.plain(), options.lambda.getAsDouble());
    }
    if (options.rank.isPresent()) {
      return path.ofRank(options.rank.getAsInt());
    }
    double tuned = tuner.choose().lambda();
    Solution capped =
        path.ofRank((int) Math.ceil(RANK_SHARE * Math.min(data.units(), data.periods())));
    return capped.lambda() >= tuned ? capped : path.descend(path.plain(), tuned);
  }
}
