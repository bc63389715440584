package org.rankwise.gibbs;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.kernel.Dynamics;
import org.rankwise.kernel.Hamiltonian;
import org.rankwise.kernel.Point;
import org.rankwise.kernel.Slice;
import org.rankwise.kernel.StepSizeTuner;
import org.rankwise.kernel.Transition;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;
import org.rankwise.problem.Cells;
import org.rankwise.random.Rng;
import org.rankwise.tape.Tape;

/**
 * Moves the latent loadings, their scales and the noise with the row factors integrated out. With
 * few responses the data fix D + V V' far better than its two parts, and Gibbs steps cross that
 * ridge in about as many sweeps as there are rows. A Hamiltonian trajectory on the scatter matrix
 * follows it at a cost that does not grow with the rows.
 */
final class CovarianceDraw {
  /** With more responses the row factors are well determined, and plain Gibbs steps mix. */
  private static final int MAX_RESPONSES = 64;

  private static final int MIN_LEAPFROGS = 4;
  private static final int MAX_LEAPFROGS = 256;

  private final StepSizeTuner tuner = new StepSizeTuner(0.75, 0.3, 0.2);

  static boolean suits(GibbsState state) {
    Cells cells = state.cells;
    return !state.latentTerms().isEmpty()
        && state.rowSets().count() == 1
        && state.latentTerms().stream().allMatch(term -> term.term.isWhole())
        && cells.columns() <= Math.min(MAX_RESPONSES, cells.rows())
        && cells.isDense()
        && state.weights == null
        && !cells.hasRepeats();
  }

  void exchange(Tape tape) {
    tuner.exchange(tape);
  }

  void update(GibbsState state, DMatrixRMaj scatter, Rng rng) {
    List<FactorState> latent = state.latentTerms();
    double[] leftSds =
        latent.stream()
            .flatMapToDouble(
                term ->
                    DoubleStream.generate(() -> Math.sqrt(term.leftVariance)).limit(term.width()))
            .toArray();
    double[] sds =
        latent.stream()
            .flatMapToDouble(term -> Arrays.stream(term.rightSds().orElseThrow()))
            .toArray();
    Arrays.setAll(sds, k -> sds[k] * leftSds[k]);
    CovarianceDensity density = new CovarianceDensity(state, scatter, sds);
    Dynamics dynamics = new Dynamics(density);
    Point point =
        dynamics.pointAt(density.position(Matrices.scaleColumns(state.rightOf(latent), leftSds)));
    // This keeps a trajectory to about a third of the cost of the rest of the sweep.
    int longest =
        Math.max(
            MIN_LEAPFROGS,
            Math.min(
                MAX_LEAPFROGS, (int) (state.cells.rows() / Math.pow(state.cells.columns(), 1.3))));
    double step =
        Math.min(1, state.warmingUp ? tuner.trial() : tuner.settled())
            * (0.5 + 0.7 * rng.nextDouble());
    Transition transition =
        Hamiltonian.adjusted(density.dimension(), longest - rng.nextInt(longest / 2))
            .step(dynamics, point, step, rng);
    if (state.warmingUp) {
      tuner.observe(transition.acceptance());
    }
    DMatrixRMaj loadings = density.loadings(point.position());
    System.arraycopy(density.logSd(point.position()), 0, state.logSd, 0, state.logSd.length);
    state.setRight(
        latent,
        Matrices.scaleColumns(loadings, Arrays.stream(leftSds).map(sd -> 1 / sd).toArray()));
    DMatrixRMaj precision =
        new RowCovariance(state.variances(), loadings).solve(Matrices.identity(loadings.numRows));
    for (FactorState term : latent) {
      for (int k = 0; term.learnsColumnScales() && k < term.width(); k++) {
        rescaleColumn(term, k, scatter, precision, state.cells.rows(), rng);
      }
    }
  }

  /** Multiplying a column v by c adds (c^2 - 1) v v' to the covariance: a rank-one change. */
  private static void rescaleColumn(
      FactorState term, int k, DMatrixRMaj scatter, DMatrixRMaj precision, int rows, Rng rng) {
    double[] column =
        Arrays.stream(Matrices.column(term.right, k))
            .map(value -> value * Math.sqrt(term.leftVariance))
            .toArray();
    double[] solved = Matrices.timesVector(precision, column);
    double share = Matrices.dot(column, solved);
    double evidence = Matrices.dot(solved, Matrices.timesVector(scatter, solved));
    double start = term.logScale[k];
    double logFactor =
        Slice.step(
            u -> {
              double added = Math.exp(2 * u) - 1;
              return term.scaleLogDensity(start + u)
                  + 0.5
                      * (added * evidence / (1 + added * share)
                          - rows * Math.log(1 + added * share));
            },
            0,
            2,
            rng);
    term.rescaleColumn(k, logFactor);
    double added = Math.exp(2 * logFactor) - 1;
    DMatrixRMaj vector = DMatrixRMaj.wrap(solved.length, 1, solved);
    Dense.addOuter(-added / (1 + added * share), vector, vector, precision);
  }
}
