package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.core.random.Rng;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.SmoothLikelihood;

/**
 * The factors z ~ N(0, I) of a new row under one draw, when its cells are no scale mixture. They
 * are sampled by Metropolis steps whose proposal is a Student-t law about their mode.
 */
final class LinkedRow {
  private static final int MAX_NEWTON_STEPS = 100;
  private static final int MAX_HALVINGS = 60;

  /** The proposal's tails must be heavier than the prior's. */
  private static final double FREEDOM = 12;

  private final List<Likelihood> likelihoods;
  private final double[] values;
  private final double[] offsets;
  private final double[] variances;
  private final DMatrixRMaj loadings;
  private final double[] slopes;
  private final double[] roots;
  private final double[] expansion = new double[3];
  private final DMatrixRMaj lower;
  private final double[] mode;
  private double[] current;

  /** The log of the target over the proposal, at the current factors. */
  private double excess;

  /**
   * Takes each observation's likelihood, and the draw's loadings and its mean of the row without
   * them, in all columns.
   */
  LinkedRow(
      List<Likelihood> likelihoods,
      NewRow.Observed observed,
      DMatrixRMaj allLoadings,
      double[] offset,
      double[] allVariances) {
    int[] columns = observed.columns();
    this.likelihoods = likelihoods;
    values = observed.values();
    offsets = Arrays.stream(columns).mapToDouble(j -> offset[j]).toArray();
    variances = Arrays.stream(columns).mapToDouble(j -> allVariances[j]).toArray();
    loadings = Matrices.rows(allLoadings, columns);
    slopes = new double[columns.length];
    roots = new double[columns.length];
    mode = new double[loadings.numCols];
    lower = climb();
    current = mode;
    excess = logDensity(mode);
  }

  /** Returns the factors after some more steps. */
  double[] sample(int steps, Rng rng) {
    for (int step = 0; step < steps; step++) {
      double[] proposed = rng.normals(mode.length, 1).data;
      double stretch = 1 / Math.sqrt(Rng.gamma(rng, FREEDOM / 2, FREEDOM / 2));
      double square = stretch * stretch * Matrices.dot(proposed, proposed);
      Triangular.solveTransposed(lower.data, mode.length, proposed);
      Arrays.setAll(proposed, k -> mode[k] + stretch * proposed[k]);
      double found =
          logDensity(proposed) + 0.5 * (FREEDOM + mode.length) * Math.log1p(square / FREEDOM);
      if (Math.log(rng.nextDouble()) < found - excess) {
        current = proposed;
        excess = found;
      }
    }
    return current;
  }

  /** Moves to the mode by damped Newton steps, and returns the curvature's Cholesky factor. */
  private DMatrixRMaj climb() {
    double height = logDensity(mode);
    for (int iteration = 0; ; iteration++) {
      DMatrixRMaj precision = Dense.gram(Matrices.scaleRows(loadings, roots));
      Matrices.addToDiagonal(precision, 1);
      DMatrixRMaj factor = Dense.cholesky(precision);
      DMatrixRMaj gradient = Dense.inner(loadings, DMatrixRMaj.wrap(slopes.length, 1, slopes));
      Arrays.setAll(gradient.data, k -> gradient.data[k] - mode[k]);
      double[] step = Dense.solveCholesky(factor, gradient).data;
      if (Matrices.dot(step, gradient.data) < 0.01 || iteration == MAX_NEWTON_STEPS) {
        return factor;
      }
      double[] from = mode.clone();
      double before = height;
      int halvings = 0;
      do {
        double share = Math.scalb(1.0, -halvings++);
        Arrays.setAll(mode, k -> from[k] + share * step[k]);
        height = logDensity(mode);
      } while (!(height >= before) && halvings < MAX_HALVINGS);
    }
  }

  /** Also notes each cell's slope and the root of its curvature. */
  private double logDensity(double[] factors) {
    double[] means = Matrices.timesVector(loadings, factors);
    double sum = -0.5 * Matrices.dot(factors, factors);
    for (int n = 0; n < means.length; n++) {
      double mean = means[n] + offsets[n];
      if (likelihoods.get(n) instanceof LinkLikelihood link) {
        link.expand(values[n], mean, variances[n], expansion);
      } else {
        SmoothLikelihood smooth = (SmoothLikelihood) likelihoods.get(n);
        expansion[0] = smooth.logDensity(values[n], mean, variances[n]);
        expansion[1] = smooth.meanSlope(values[n], mean, variances[n]);
        expansion[2] = curvature(smooth, n, mean, expansion[1]);
      }
      sum += expansion[0];
      slopes[n] = expansion[1];
      roots[n] = Math.sqrt(expansion[2]);
    }
    return sum;
  }

  /**
   * For a scale mixture it is the expected precision, which is positive even where the curvature is
   * not.
   */
  private double curvature(SmoothLikelihood smooth, int n, double mean, double slope) {
    if (smooth.isLocationScale()) {
      double secant = slope / (values[n] - mean);
      return secant > 0 && Double.isFinite(secant) ? secant : 1 / variances[n];
    }
    double step = 1e-4 * Math.sqrt(variances[n]);
    double bend = (slope - smooth.meanSlope(values[n], mean + step, variances[n])) / step;
    return bend > 0 ? bend : 0;
  }
}
