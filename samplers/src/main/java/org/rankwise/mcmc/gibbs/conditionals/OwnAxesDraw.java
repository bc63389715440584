package org.rankwise.mcmc.gibbs.conditionals;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Lazy;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.SufficientStatistics;
import org.rankwise.core.random.Rng;

/**
 * Draws the responses' coefficients where the data outweigh the prior. Response j has precision G_j
 * / v_j + P. With P at most c I, draw z ~ N((c I - P) b, c I - P); given z the precision is G_j /
 * v_j + c I, which is diagonal in the fixed eigenvectors of G_j.
 */
public final class OwnAxesDraw implements ColumnShortcut {
  private static final int POWER_STEPS = 6;
  private static final double MARGIN = 1.35;

  private final SufficientStatistics statistics;
  private final List<Supplier<Axes>> axes;

  /** The eigenvectors of G_j as rows, its descending eigenvalues, and X'y on those axes. */
  private record Axes(DMatrixRMaj vectors, double[] values, double[] crossProducts) {}

  public OwnAxesDraw(SufficientStatistics statistics, int responses) {
    this.statistics = statistics;
    axes =
        IntStream.range(0, responses)
            .<Supplier<Axes>>mapToObj(j -> new Lazy<>(() -> axesOf(j)))
            .toList();
  }

  @Override
  public boolean tryDraw(
      DMatrixRMaj coefficients, DMatrixRMaj prior, double[] precisions, Rng rng) {
    double bound = MARGIN * largestEigenvalue(prior);
    int width = prior.numRows;
    for (int j = 0; j < coefficients.numRows; j++) {
      if (!(bound <= precisions[j] * axes.get(j).get().values[width - 1])) {
        return false;
      }
    }
    DMatrixRMaj slack = Matrices.scaled(prior, -1);
    Matrices.addToDiagonal(slack, bound);
    DMatrixRMaj lower = slack.copy();
    if (!Dense.factor(lower.data, width)) {
      return false;
    }
    for (int i = 0; i < width; i++) {
      Arrays.fill(lower.data, i * width + i + 1, (i + 1) * width, 0);
    }
    DMatrixRMaj auxiliary = Dense.times(coefficients, slack);
    Dense.addOuter(1, rng.normals(coefficients.numRows, width), lower, auxiliary);
    double typicalSlack = CommonOps_DDRM.trace(slack) / width;
    double[] step = new double[width];
    for (int j = 0; j < coefficients.numRows; j++) {
      Axes own = axes.get(j).get();
      OverRelaxation relaxation =
          OverRelaxation.offsetting(typicalSlack / (precisions[j] * own.values[width / 2] + bound));
      Matrices.timesVector(own.vectors, auxiliary.data, j * width, step);
      for (int k = 0; k < width; k++) {
        double variance = 1 / (precisions[j] * own.values[k] + bound);
        step[k] =
            relaxation.pull() * variance * (precisions[j] * own.crossProducts[k] + step[k])
                + relaxation.noise() * Math.sqrt(variance) * rng.normal();
      }
      addOnAxes(own.vectors, step, 1 - relaxation.pull(), coefficients.data, j * width);
    }
    return true;
  }

  /** Replaces a run of the target by a multiple of itself plus vectors' step. */
  private static void addOnAxes(
      DMatrixRMaj vectors, double[] step, double kept, double[] target, int from) {
    int width = step.length;
    double[] v = vectors.data;
    for (int i = 0; i < width; i++) {
      target[from + i] *= kept;
    }
    int k = 0;
    for (; k + 3 < width; k += 4) {
      int at = k * width;
      for (int i = 0; i < width; i++) {
        target[from + i] +=
            step[k] * v[at + i]
                + step[k + 1] * v[at + width + i]
                + (step[k + 2] * v[at + 2 * width + i] + step[k + 3] * v[at + 3 * width + i]);
      }
    }
    for (; k < width; k++) {
      for (int i = 0; i < width; i++) {
        target[from + i] += step[k] * v[k * width + i];
      }
    }
  }

  /** Returns the power method's estimate, which is a little low. */
  private static double largestEigenvalue(DMatrixRMaj symmetric) {
    double[] vector = Matrices.filled(symmetric.numRows, 1, 1).data;
    double length = Math.sqrt(vector.length);
    for (int done = 0; done < POWER_STEPS; done++) {
      for (int k = 0; k < vector.length; k++) {
        vector[k] /= length;
      }
      vector = Matrices.timesVector(symmetric, vector);
      length = Math.sqrt(Matrices.dot(vector, vector));
    }
    return length;
  }

  private Axes axesOf(int response) {
    double[] crossProducts = statistics.crossProducts(response);
    Eigen eigen = Dense.eigen(statistics.gram(response));
    DMatrixRMaj vectors = Matrices.transpose(eigen.vectors());
    return new Axes(vectors, eigen.values(), Matrices.timesVector(vectors, crossProducts));
  }
}
