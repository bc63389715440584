package org.rankwise.mcmc.gibbs.conditionals;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.core.random.Rng;

/**
 * The Woodbury identity, which corrects the moves of complete rows (or columns) for a few holes
 * each, at a cost that is cubic in the holes and not in the coefficients. In coordinates where a
 * complete row has precision I, holes with features E leave I - E'E, whose inverse is I + E'(I - E
 * E')^-1 E.
 */
public final class Downdate {
  /** A smaller diagonal entry of the Cholesky factor of I - E E' has lost too many digits. */
  private static final double LEAST_ROOT = 1e-4;

  private final DMatrixRMaj features;
  private final DMatrixRMaj products;
  private final DMatrixRMaj projected;
  private final DMatrixRMaj amounts;
  private final double[] lower;

  /**
   * Both arguments are in those coordinates.
   *
   * @param features of every cell of a row
   * @param gradients of each row's log posterior
   */
  public Downdate(DMatrixRMaj features, DMatrixRMaj gradients) {
    this.features = features;
    products = Dense.outer(features, features);
    projected = Dense.outer(gradients, features);
    amounts = projected.createLike();
    lower = new double[features.numCols * features.numCols];
  }

  /** Returns the most holes that a row may have, which is none where the products would not pay. */
  public static int mostHoles(int rows, int span, int width) {
    return span <= Math.min(rows, (long) width * width) ? width : 0;
  }

  /**
   * Draws one row's correction. Returns false, whatever the gradient, if rounding would spoil it.
   */
  public boolean tryDraw(int row, int[] holes, OverRelaxation relaxation, Rng rng) {
    int count = holes.length;
    int span = features.numRows;
    double[] own = new double[count];
    for (int a = 0; a < count; a++) {
      own[a] = projected.data[row * span + holes[a]];
      for (int b = 0; b <= a; b++) {
        lower[a * count + b] = -products.data[holes[a] * span + holes[b]];
      }
      lower[a * count + a] += 1;
    }
    boolean sound = Triangular.factor(lower, count);
    for (int a = 0; a < count; a++) {
      sound &= lower[a * count + a] >= LEAST_ROOT;
    }
    if (sound) {
      Triangular.solve(lower, count, own);
      relaxation.apply(own, rng);
      Triangular.solveTransposed(lower, count, own);
      for (int a = 0; a < count; a++) {
        amounts.data[row * span + holes[a]] = own[a];
      }
    }
    return sound;
  }

  /** Adds the corrections to the moves that complete rows would make. */
  public void addTo(DMatrixRMaj moves) {
    Dense.addTimes(1, amounts, features, moves);
  }
}
