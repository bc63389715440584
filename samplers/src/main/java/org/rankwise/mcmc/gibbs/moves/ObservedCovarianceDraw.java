package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.NoisePrior;
import org.rankwise.core.random.Rng;
import org.rankwise.density.LogDensity;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.RowCovariance;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.kernel.Dynamics;
import org.rankwise.mcmc.kernel.Hamiltonian;
import org.rankwise.mcmc.kernel.Point;
import org.rankwise.mcmc.kernel.StepSizeTuner;
import org.rankwise.mcmc.kernel.Transition;

/**
 * Moves the latent loadings V and the noise on the observed cells alone, with the row factors
 * integrated out. Where few cells of a row are seen together, the data fix each response's variance
 * but not its split into noise and factors, and filled holes would pin that split.
 */
final class ObservedCovarianceDraw {
  private static final double LEAST_HOLE_SHARE = 0.35;

  /** The most multiplications of one evaluation, and what each pattern costs beyond its own. */
  private static final double MOST_WORK = 20_000;

  private static final double PATTERN_WORK = 30;
  private static final int LEAPFROGS = 7;

  private final StepSizeTuner tuner = new StepSizeTuner(0.75, 0.3, 0.2);

  static boolean pays(Cells cells, HolePatterns patterns) {
    return cells.observedShare() <= 1 - LEAST_HOLE_SHARE
        && patterns.all().stream()
                .mapToDouble(pattern -> PATTERN_WORK + Math.pow(pattern.observed().length, 3))
                .sum()
            <= MOST_WORK;
  }

  void update(GibbsState state, List<FactorState> latent, ObservedScatter scatter, Rng rng) {
    if (NoiseRidge.suits(state, latent)) {
      new NoiseRidge(state, latent, scatter).move(rng);
    }
    Density density = new Density(state, latent, scatter);
    Dynamics dynamics = new Dynamics(density);
    Point point = dynamics.pointAt(density.position(state.rowCovariance(latent).loadings()));
    double step =
        Math.min(1, state.warmingUp ? tuner.trial() : tuner.settled())
            * (0.3 + 0.9 * rng.nextDouble());
    Transition transition =
        Hamiltonian.adjusted(density.dimension(), LEAPFROGS - rng.nextInt(LEAPFROGS / 2))
            .step(dynamics, point, step, rng);
    if (state.warmingUp) {
      tuner.observe(transition.acceptance());
    }
    state.setLatentLoadings(latent, density.loadings(point.position()));
    double[] sds = density.sds(point.position());
    Arrays.setAll(state.logSd, group -> Math.log(sds[group]));
  }

  void saveOrRestore(Checkpoint checkpoint) {
    tuner.saveOrRestore(checkpoint);
  }

  /**
   * The coordinates are the loadings and the noise sds, in which a response's constant variance is
   * a sphere. They are scaled by the curvature that the residuals and the priors suggest.
   */
  private static final class Density implements LogDensity {
    private final GibbsState state;
    private final NoisePrior prior;
    private final ObservedScatter scatter;
    private final double[] loadingSds;
    private final int loadings;
    private final double centre;
    private final double[] variances;
    private final double[] steps;

    Density(GibbsState state, List<FactorState> latent, ObservedScatter scatter) {
      this.state = state;
      this.scatter = scatter;
      prior = state.problem.noise();
      loadingSds = GibbsState.latentLoadingSds(latent);
      int rank = loadingSds.length;
      loadings = scatter.counts.length * rank;
      steps = new double[loadings + prior.groups()];
      centre = Math.exp(state.logCentre);
      variances = state.variances();
      double typical = prior.groups() == 0 ? variances[0] : centre * centre;
      Arrays.fill(steps, loadings, steps.length, 12 / typical);
      for (int j = 0; j < scatter.counts.length; j++) {
        double information =
            2 * scatter.counts[j] * scatter.counts[j] / (scatter.squares[j] + typical);
        for (int k = 0; k < rank; k++) {
          steps[j * rank + k] = information + 1 / (loadingSds[k] * loadingSds[k]);
        }
        if (prior.groups() > 0) {
          steps[loadings + prior.group(j)] += information;
        }
      }
      for (int at = 0; at < steps.length; at++) {
        steps[at] = 1 / Math.sqrt(steps[at]);
      }
    }

    @Override
    public int dimension() {
      return steps.length;
    }

    double[] position(DMatrixRMaj current) {
      double[] position = new double[steps.length];
      for (int at = 0; at < steps.length; at++) {
        position[at] =
            (at < loadings ? current.data[at] : Math.exp(state.logSd[at - loadings])) / steps[at];
      }
      return position;
    }

    DMatrixRMaj loadings(double[] position) {
      DMatrixRMaj matrix = new DMatrixRMaj(scatter.counts.length, loadingSds.length);
      for (int at = 0; at < loadings; at++) {
        matrix.data[at] = position[at] * steps[at];
      }
      return matrix;
    }

    /** A coordinate's sign is free. */
    double[] sds(double[] position) {
      double[] sds = new double[prior.groups()];
      for (int group = 0; group < sds.length; group++) {
        sds[group] = Math.abs(position[loadings + group] * steps[loadings + group]);
      }
      return sds;
    }

    @Override
    public double evaluate(double[] position, double[] gradient) {
      double[] sds = sds(position);
      DMatrixRMaj matrix = loadings(position);
      for (int j = 0; j < variances.length && sds.length > 0; j++) {
        variances[j] = sds[prior.group(j)] * sds[prior.group(j)];
      }
      DMatrixRMaj slopes = new DMatrixRMaj(variances.length, variances.length);
      double value = scatter.logLikelihood(new RowCovariance(variances, matrix).matrix(), slopes);
      double[] byLoading = Dense.times(slopes, matrix).data;
      for (int at = 0; at < loadings; at += loadingSds.length) {
        for (int k = 0; k < loadingSds.length; k++) {
          double pull = matrix.data[at + k] / (loadingSds[k] * loadingSds[k]);
          value -= 0.5 * pull * matrix.data[at + k];
          gradient[at + k] = (byLoading[at + k] - pull) * steps[at + k];
        }
      }
      double[] bySd = new double[sds.length];
      value += prior.sdLogDensity(sds, centre, bySd);
      for (int j = 0; j < variances.length && sds.length > 0; j++) {
        bySd[prior.group(j)] += slopes.unsafe_get(j, j) * sds[prior.group(j)];
      }
      for (int at = loadings; at < steps.length; at++) {
        gradient[at] = bySd[at - loadings] * Math.copySign(steps[at], position[at]);
      }
      return value;
    }
  }
}
