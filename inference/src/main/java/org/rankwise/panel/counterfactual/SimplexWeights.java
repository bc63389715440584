package org.rankwise.panel.counterfactual;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Parallel;

/** The point of a convex hull that is nearest to the origin, by Wolfe's (1976) finite algorithm. */
final class SimplexWeights {
  private static final double TOLERANCE = 1e-12;

  private SimplexWeights() {}

  /** Returns the weights, non-negative and adding to 1, of the shortest mixture of the rows. */
  static double[] of(DMatrixRMaj points) {
    double[] squares = Matrices.columnSquares(Matrices.transpose(points));
    double[] weights = new double[points.numRows];
    int nearest = least(squares);
    weights[nearest] = 1;
    double reached = Double.POSITIVE_INFINITY;
    while (true) {
      Parallel.stopIfInterrupted();
      DMatrixRMaj mixture = Dense.inner(points, DMatrixRMaj.wrap(weights.length, 1, weights));
      double length = Matrices.dot(mixture, mixture);
      double[] products = Dense.times(points, mixture).data;
      int entering = least(products);
      if (length - products[entering] <= TOLERANCE * squares[nearest] || length >= reached) {
        return weights;
      }
      reached = length;
      int[] members =
          IntStream.range(0, weights.length).filter(j -> weights[j] > 0 || j == entering).toArray();
      while (members.length > 0) {
        members = moveWithin(points, members, weights, squares[nearest]);
      }
    }
  }

  /**
   * Moves the weights towards the members' best affine mixture. Returns the members that are left
   * if a weight reaches zero on the way, and otherwise none.
   */
  private static int[] moveWithin(
      DMatrixRMaj points, int[] members, double[] weights, double unit) {
    DMatrixRMaj chosen = Matrices.rows(points, members);
    DMatrixRMaj gram = Matrices.filled(members.length, members.length, unit);
    Dense.addOuter(1, chosen, chosen, gram);
    if (!Dense.factor(gram.data, members.length)) {
      return new int[0];
    }
    DMatrixRMaj solved = Dense.solveCholesky(gram, Matrices.filled(members.length, 1, 1));
    double[] best = Matrices.scaled(solved, 1 / CommonOps_DDRM.elementSum(solved)).data;
    double share = 1;
    int leaving = -1;
    for (int n = 0; n < members.length; n++) {
      double reach = weights[members[n]] / (weights[members[n]] - best[n]);
      if (best[n] < 0 && reach < share) {
        share = reach;
        leaving = n;
      }
    }
    for (int n = 0; n < members.length; n++) {
      double weight = weights[members[n]];
      weights[members[n]] = n == leaving ? 0 : Math.max(0, weight + share * (best[n] - weight));
    }
    return leaving < 0 ? new int[0] : Arrays.stream(members).filter(j -> weights[j] > 0).toArray();
  }

  private static int least(double[] values) {
    return IntStream.range(0, values.length)
        .reduce((a, b) -> values[b] < values[a] ? b : a)
        .orElseThrow();
  }
}
