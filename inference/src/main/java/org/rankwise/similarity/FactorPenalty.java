package org.rankwise.similarity;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.mode.lasso.SoftThreshold;

/** The penalties R(V) in |V V' - S|^2 + lambda R(V), as functions of G = V'V. */
enum FactorPenalty {
  /** SMCNN: tr G. */
  NUCLEAR,
  /** SMCNmF: tr G - sqrt(tr G^2). */
  NUCLEAR_MINUS_FROBENIUS,
  /** SMC_F: tr G^2. */
  SQUARED_FROBENIUS;

  double value(DMatrixRMaj gram) {
    return switch (this) {
      case NUCLEAR -> CommonOps_DDRM.trace(gram);
      case NUCLEAR_MINUS_FROBENIUS ->
          CommonOps_DDRM.trace(gram) - Math.sqrt(Matrices.dot(gram, gram));
      case SQUARED_FROBENIUS -> Matrices.dot(gram, gram);
    };
  }

  /** Returns the H for which the gradient of R is V H. */
  DMatrixRMaj slope(DMatrixRMaj gram) {
    if (this == SQUARED_FROBENIUS) {
      return Matrices.scaled(gram, 4);
    }
    double norm = Math.sqrt(Matrices.dot(gram, gram));
    DMatrixRMaj slope = Matrices.scaled(gram, this == NUCLEAR || norm == 0 ? 0 : -2 / norm);
    Matrices.addToDiagonal(slope, 2);
    return slope;
  }

  /** Returns the leading eigenvalues of the global minimiser, from the signed ones of S. */
  double[] minimiser(double[] eigenvalues, int rank, double lambda) {
    DoubleStream leading = Arrays.stream(eigenvalues).limit(rank);
    if (this == SQUARED_FROBENIUS) {
      return leading.map(e -> Math.max(e, 0) / (1 + lambda)).toArray();
    }
    double[] shrunk = leading.map(e -> Math.max(e - lambda / 2, 0)).toArray();
    if (this == NUCLEAR) {
      return shrunk;
    }
    double norm = Math.sqrt(Matrices.dot(shrunk, shrunk));
    if (norm == 0) {
      // One component alone costs no penalty.
      shrunk[0] = Math.max(eigenvalues[0], 0);
      return shrunk;
    }
    return Arrays.stream(shrunk).map(w -> w * (1 + lambda / (2 * norm))).toArray();
  }

  /**
   * Returns the lambda that takes from the positive eigenvalues what they have above the trace. For
   * SMCNN that projects on the semi-definite matrices of this trace, among which is the truth.
   */
  double keepingTrace(double[] eigenvalues, double trace) {
    if (this == SQUARED_FROBENIUS) {
      double positive = Arrays.stream(eigenvalues).filter(e -> e > 0).sum();
      return trace > 0 ? Math.max(0, positive / trace - 1) : 0;
    }
    return 2 * SoftThreshold.leaving(eigenvalues, trace);
  }
}
