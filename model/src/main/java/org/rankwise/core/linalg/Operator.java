package org.rankwise.core.linalg;

import org.ejml.data.DMatrixRMaj;

/** A matrix A known through its products, such as low-rank factors plus a sparse residual. */
public interface Operator {
  /** Returns the number of rows. */
  int rows();

  /** Returns the number of columns. */
  int columns();

  /** Returns A right. */
  DMatrixRMaj times(DMatrixRMaj right);

  /** Returns A' left. */
  DMatrixRMaj transposeTimes(DMatrixRMaj left);

  /** Returns A, newly formed. */
  DMatrixRMaj formed();
}
