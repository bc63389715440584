package org.rankwise.mode.tuning;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.random.Rng;

/** The largest singular value of a matrix given at its observed cells, by Lanczos iteration. */
public final class SpectralNorm {
  /** These come within about 0.5% even for noise, whose leading values are close together. */
  private static final int STEPS = 16;

  private SpectralNorm() {}

  /** Returns the norm, approached from below, of the matrix of these values with zero in holes. */
  public static double of(Cells cells, double[] values) {
    double size = Math.sqrt(Matrices.dot(values, values));
    double[] right = Rng.stream(0).normals(cells.columns(), 1).data;
    double[] left = new double[cells.rows()];
    normalise(right);
    // Golub and Kahan's bidiagonal form. Lost orthogonality only repeats the largest value.
    DMatrixRMaj bidiagonal = new DMatrixRMaj(STEPS, STEPS + 1);
    int[] start = cells.byRow().start();
    double above = 0;
    for (int step = 0; step < STEPS; step++) {
      for (int i = 0; i < left.length; i++) {
        double sum = -above * left[i];
        for (int cell = start[i]; cell < start[i + 1]; cell++) {
          sum += values[cell] * right[cells.column(cell)];
        }
        left[i] = sum;
      }
      double diagonal = normalise(left);
      Arrays.setAll(right, j -> -diagonal * right[j]);
      for (int i = 0; i < left.length; i++) {
        for (int cell = start[i]; cell < start[i + 1]; cell++) {
          right[cells.column(cell)] += values[cell] * left[i];
        }
      }
      above = normalise(right);
      bidiagonal.set(step, step, diagonal);
      bidiagonal.set(step, step + 1, above);
      if (Math.min(diagonal, above) <= 1e-10 * size) {
        break;
      }
    }
    return Dense.svd(bidiagonal).values()[0];
  }

  private static double normalise(double[] vector) {
    double length = Math.sqrt(Matrices.dot(vector, vector));
    Arrays.setAll(vector, k -> length > 0 ? vector[k] / length : 0);
    return length;
  }
}
