package org.rankwise.mcmc.gibbs.moves;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.GaussianConditional;
import org.rankwise.mcmc.gibbs.conditionals.OverRelaxation;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * Draws a regression's factors a column at a time from the observed cells alone, with the row
 * factors integrated out. Row i then has the precision P_i, the inverse of its observed part of D +
 * V V', padded with zeros. Filled holes would hold these draws back where most cells are missing.
 */
final class ObservedRegression {
  /** The most multiplications, for each observed cell, of the Gram matrices of one term. */
  private static final double MOST_WORK_PER_CELL = 4000;

  private final List<HolePatterns.Pattern> patterns;
  private final double[][] precisions;

  /** P_i times the residual of each row. */
  private final DMatrixRMaj scores;

  /** Takes a residual with zeros in its holes. */
  ObservedRegression(HolePatterns holes, double[][] precisions, DMatrixRMaj residual) {
    patterns = holes.all();
    this.precisions = precisions;
    scores = residual.createLike();
    for (int n = 0; n < precisions.length; n++) {
      for (int row : patterns.get(n).rows()) {
        addScore(n, row, 1, residual.data, row * residual.numCols);
      }
    }
  }

  /** Moves a term whose loadings have independent normal priors. */
  void draw(TermState term, int cells, Rng rng) {
    if (term instanceof FactorState factors) {
      DesignMatrix.Spectrum spectrum = factors.design().spectrum();
      if (0.5 * spectrum.rotated().getNumElements() * spectrum.squares().length * term.width()
          <= MOST_WORK_PER_CELL * cells) {
        DMatrixRMaj current = Dense.inner(spectrum.basis(), factors.left());
        DMatrixRMaj moves = current.createLike();
        for (int k = 0; k < term.width(); k++) {
          Matrices.setColumn(
              moves,
              k,
              leftMove(factors, Matrices.column(current, k), Matrices.column(term.right, k), rng));
        }
        DMatrixRMaj moved = factors.left().copy();
        Dense.addTimes(1, spectrum.basis(), moves, moved);
        factors.setLeft(moved);
      }
    }
    double[] sds = term.rightSds().orElseThrow();
    for (int k = 0; k < term.width(); k++) {
      drawRight(term, k, sds[k], rng);
    }
  }

  /** The column a has the curvature sum_i (c'P_i c) x_i x_i', for its loadings c. */
  private double[] leftMove(FactorState term, double[] current, double[] loadings, Rng rng) {
    DMatrixRMaj design = term.design().spectrum().rotated();
    double[] roots = new double[design.numRows];
    for (int n = 0; n < precisions.length; n++) {
      double root = Math.sqrt(Math.max(0, quadraticForm(n, loadings)));
      for (int row : patterns.get(n).rows()) {
        roots[row] = root;
      }
    }
    double[] curvature = new double[current.length * current.length];
    Dense.addGram(Matrices.scaleRows(design, roots), 1, curvature);
    double[] move =
        Dense.times(
                DMatrixRMaj.wrap(1, roots.length, Matrices.timesVector(scores, loadings)), design)
            .data;
    toMove(curvature, move, current, term.leftVariance, rng);
    addScores(Matrices.timesVector(design, move), loadings);
    return move;
  }

  /** The column c has the curvature sum_i f_i^2 P_i, for its feature f. */
  private void drawRight(TermState term, int k, double sd, Rng rng) {
    double[] feature = Matrices.column(term.features(), k);
    double[] loadings = Matrices.column(term.right, k);
    double[] curvature = new double[loadings.length * loadings.length];
    for (int n = 0; n < precisions.length; n++) {
      double squares = 0;
      for (int row : patterns.get(n).rows()) {
        squares += feature[row] * feature[row];
      }
      int[] observed = patterns.get(n).observed();
      for (int a = 0; a < observed.length; a++) {
        for (int b = 0; b <= a; b++) {
          curvature[observed[a] * loadings.length + observed[b]] +=
              squares * precisions[n][a * observed.length + b];
        }
      }
    }
    double[] move = Dense.times(DMatrixRMaj.wrap(1, feature.length, feature), scores).data;
    toMove(curvature, move, loadings, sd * sd, rng);
    addScores(feature, move);
    for (int j = 0; j < move.length; j++) {
      term.right.add(j, k, move[j]);
    }
  }

  /** Replaces the likelihood's gradient by a random move, under independent normal priors. */
  private static void toMove(
      double[] curvature, double[] gradient, double[] current, double variance, Rng rng) {
    DMatrixRMaj prior = new DMatrixRMaj(current.length, current.length);
    for (int k = 0; k < current.length; k++) {
      gradient[k] -= current[k] / variance;
      prior.unsafe_set(k, k, 1 / variance);
    }
    new GaussianConditional(prior, OverRelaxation.OVER).toMove(curvature, gradient, rng);
  }

  private double quadraticForm(int pattern, double[] vector) {
    int[] observed = patterns.get(pattern).observed();
    double sum = 0;
    for (int a = 0; a < observed.length; a++) {
      for (int b = 0; b < observed.length; b++) {
        sum +=
            vector[observed[a]]
                * precisions[pattern][a * observed.length + b]
                * vector[observed[b]];
      }
    }
    return sum;
  }

  /** Follows the mean as it gains down across'. */
  private void addScores(double[] down, double[] across) {
    for (int n = 0; n < precisions.length; n++) {
      for (int row : patterns.get(n).rows()) {
        addScore(n, row, -down[row], across, 0);
      }
    }
  }

  private void addScore(int pattern, int row, double multiple, double[] vector, int from) {
    int[] observed = patterns.get(pattern).observed();
    double[] precision = precisions[pattern];
    for (int a = 0; a < observed.length; a++) {
      double sum = 0;
      for (int b = 0; b < observed.length; b++) {
        sum += precision[a * observed.length + b] * vector[from + observed[b]];
      }
      scores.data[row * scores.numCols + observed[a]] += multiple * sum;
    }
  }
}
