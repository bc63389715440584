package org.rankwise.core.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** A matrix as left diag(values) right', values descending. */
public record Svd(DMatrixRMaj left, double[] values, DMatrixRMaj right) {
  /** Keeps the first {@code rank} components. */
  public Svd truncated(int rank) {
    return new Svd(
        Matrices.columns(left, 0, rank),
        Arrays.copyOf(values, rank),
        Matrices.columns(right, 0, rank));
  }
}
