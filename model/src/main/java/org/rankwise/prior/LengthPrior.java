package org.rankwise.prior;

import java.util.Locale;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.family.Family;
import org.rankwise.core.linalg.Matrices;

/** A sum of penalties on the lengths of the rows, or else on the sizes of the entries. */
record LengthPrior(Sparsity rule, double lambda, boolean byRow)
    implements ProximalPrior, Family.Member {
  @Override
  public double penalty(DMatrixRMaj matrix) {
    int width = byRow ? matrix.numCols : 1;
    double sum = 0;
    for (int from = 0; from < matrix.getNumElements(); from += width) {
      sum += rule.penalty(length(matrix, from, width), lambda);
    }
    return sum;
  }

  @Override
  public DMatrixRMaj prox(DMatrixRMaj target, double step) {
    int width = byRow ? target.numCols : 1;
    DMatrixRMaj shrunk = target.createLike();
    for (int from = 0; from < target.getNumElements(); from += width) {
      double length = length(target, from, width);
      double kept = rule.shrink(length, lambda, step);
      for (int k = from; kept > 0 && k < from + width; k++) {
        shrunk.data[k] = target.data[k] * (kept / length);
      }
    }
    return shrunk;
  }

  private static double length(DMatrixRMaj matrix, int from, int width) {
    return Math.sqrt(Matrices.dot(matrix.data, from, matrix.data, from, width));
  }

  @Override
  public Family family() {
    return new Family(
        rule.name().toLowerCase(Locale.ROOT) + (byRow ? "-rows" : "-cells"),
        Map.of("lambda", lambda));
  }

  @Override
  public String toString() {
    return rule.name().toLowerCase(Locale.ROOT)
        + (byRow ? " penalty on rows" : " penalty on cells")
        + " with lambda "
        + lambda;
  }
}
