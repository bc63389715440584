package org.rankwise.core.linalg;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.hessenberg.TridiagonalDecompositionHouseholder_DDRM;

/** A symmetric matrix as Q T Q', with T tridiagonal. It costs a fifth of an eigendecomposition. */
public record Tridiagonal(double[] diagonal, double[] beside, DMatrixRMaj vectors) {
  /** Decomposes a symmetric matrix. Entry k of {@link #beside} joins k and k + 1. */
  public static Tridiagonal of(DMatrixRMaj symmetric) {
    Matrices.requireFinite(symmetric, "A tridiagonal decomposition");
    int order = symmetric.numRows;
    TridiagonalDecompositionHouseholder_DDRM solver =
        new TridiagonalDecompositionHouseholder_DDRM();
    solver.decompose(symmetric.copy());
    double[] diagonal = new double[order];
    double[] beside = new double[order];
    solver.getDiagonal(diagonal, beside);
    return new Tridiagonal(diagonal, beside, Matrices.transpose(solver.getQ(null, true)));
  }
}
