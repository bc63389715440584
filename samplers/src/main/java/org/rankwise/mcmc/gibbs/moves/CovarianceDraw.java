package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.NoisePrior;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.TermState;
import org.rankwise.mcmc.kernel.Dynamics;
import org.rankwise.mcmc.kernel.Hamiltonian;
import org.rankwise.mcmc.kernel.Point;
import org.rankwise.mcmc.kernel.Slice;
import org.rankwise.mcmc.kernel.StepSizeTuner;
import org.rankwise.mcmc.kernel.Transition;

/**
 * Moves the latent loadings, their scales and the noise with the row factors integrated out. With
 * few responses the data fix D + V V' far better than its two parts, and Gibbs steps cross that
 * ridge in about as many sweeps as there are rows. Hamiltonian trajectories on the scatter matrix
 * follow it at a cost that does not grow with the rows.
 */
public final class CovarianceDraw {
  /** With more responses the row factors are well determined, and plain Gibbs steps mix. */
  private static final int MAX_RESPONSES = 64;

  private static final int LEAST_LEAPFROGS = 4;

  /** The multiplications for each cell. More hardly speeds the mixing. */
  private static final double WORK_PER_CELL = 200;

  /** Warm-up only has to find the posterior. */
  private static final double WARM_UP_SHARE = 0.25;

  /** What a gradient costs beyond its matrix products, in multiplications. */
  private static final double GRADIENT_OVERHEAD = 7500;

  private final StepSizeTuner tuner = new StepSizeTuner(0.75, 0.3, 0.2);

  public static boolean suits(GibbsState state) {
    Cells cells = state.cells;
    NoisePrior noise = state.problem.noise();
    return !state.latentTerms().isEmpty()
        && state.rowSets().count() == 1
        && state.latentTerms().stream()
            .allMatch(term -> term.term.isWhole() && term.rightSide.isStandard())
        && IntStream.range(0, cells.columns())
            .allMatch(j -> (noise.group(j) >= 0) == (noise.groups() > 0))
        && cells.columns() <= Math.min(MAX_RESPONSES, cells.rows())
        && cells.isDense()
        && state.weights == null
        && !cells.hasRepeats();
  }

  void saveOrRestore(Checkpoint checkpoint) {
    tuner.saveOrRestore(checkpoint);
  }

  /** This costs about as much as the rest of the sweep. */
  void update(GibbsState state, DMatrixRMaj scatter, Rng rng) {
    double rows = state.cells.rows();
    double responses = state.cells.columns();
    double rank = state.latentTerms().stream().mapToInt(TermState::width).sum();
    double gradientWork = GRADIENT_OVERHEAD + responses * rank * (3 * responses + 3.5 * rank);
    double leapfrogs =
        Math.max(
            LEAST_LEAPFROGS,
            (state.warmingUp ? WARM_UP_SHARE : 1)
                * WORK_PER_CELL
                * rows
                * responses
                / gradientWork);
    // The ridge is about root(rows) times as long as it is wide. Beyond that, the scales hold it
    // back.
    int trajectories = (int) Math.ceil(leapfrogs / (LEAST_LEAPFROGS + 1.5 * Math.sqrt(rows)));
    run(state, scatter, trajectories, (int) (leapfrogs / trajectories), rng);
  }

  /**
   * Alternates trajectories of at most {@code leapfrogs} steps with draws of their priors' scales.
   */
  public void run(GibbsState state, DMatrixRMaj scatter, int trajectories, int leapfrogs, Rng rng) {
    Eigen axes = Dense.eigen(scatter);
    List<FactorState> latent = state.latentTerms();
    for (int done = 0; done < trajectories; done++) {
      if (done > 0) {
        latent.forEach(term -> term.drawHyperparameters(rng));
        NoiseBlock.drawCentre(state, rng);
      }
      follow(state, scatter, axes, leapfrogs, rng);
    }
  }

  private void follow(GibbsState state, DMatrixRMaj scatter, Eigen axes, int longest, Rng rng) {
    List<FactorState> latent = state.latentTerms();
    CovarianceDensity density =
        new CovarianceDensity(state, scatter, axes, GibbsState.latentLoadingSds(latent));
    Dynamics dynamics = new Dynamics(density);
    Point point = dynamics.pointAt(density.position(state.rowCovariance(latent).loadings()));
    double step =
        Math.min(1, state.warmingUp ? tuner.trial() : tuner.settled())
            * (0.5 + 0.7 * rng.nextDouble());
    Transition transition =
        Hamiltonian.adjusted(density.dimension(), longest - rng.nextInt(longest / 2))
            .step(dynamics, point, step, rng);
    if (state.warmingUp) {
      tuner.observe(transition.acceptance());
    }
    System.arraycopy(density.logSd(point.position()), 0, state.logSd, 0, state.logSd.length);
    state.setLatentLoadings(latent, density.loadings(point.position()));
    rescaleColumns(state, latent, scatter, rng);
  }

  /** Multiplies each column of V, along with its scale. */
  static void rescaleColumns(
      GibbsState state, List<FactorState> latent, DMatrixRMaj scatter, Rng rng) {
    DMatrixRMaj precision = state.rowCovariance(latent).inverse();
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
    double quadratic = Matrices.dot(solved, Matrices.timesVector(scatter, solved));
    double start = term.scales.logs[k];
    double logFactor =
        Slice.step(
            u -> {
              double added = Math.exp(2 * u) - 1;
              return term.scales.logDensity(start + u)
                  + 0.5
                      * (added * quadratic / (1 + added * share)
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
