package org.rankwise.core.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/** The pure Java back end, on EJML. */
final class JavaAlgebra implements LinearAlgebra {
  @Override
  public void multiplyAdd(
      double scale,
      DMatrixRMaj a,
      boolean transposeA,
      DMatrixRMaj b,
      boolean transposeB,
      DMatrixRMaj target) {
    if (b.getNumElements() <= SmallProduct.MAX_ENTRIES) {
      SmallProduct.add(scale, a, transposeA, b, transposeB, target);
    } else if (transposeA && transposeB) {
      CommonOps_DDRM.multAddTransAB(scale, a, b, target);
    } else if (transposeA) {
      CommonOps_DDRM.multAddTransA(scale, a, b, target);
    } else if (transposeB) {
      CommonOps_DDRM.multAddTransB(scale, a, b, target);
    } else {
      CommonOps_DDRM.multAdd(scale, a, b, target);
    }
  }

  @Override
  public DMatrixRMaj gram(DMatrixRMaj a) {
    DMatrixRMaj gram = Matrices.zeros(a.numCols, a.numCols);
    PanelGram.add(a, 1, gram.data);
    return Matrices.mirrorLower(gram);
  }

  @Override
  public boolean factor(double[] symmetric, int order) {
    return Triangular.factor(symmetric, order);
  }

  @Override
  public void solve(DMatrixRMaj lower, boolean transpose, DMatrixRMaj b) {
    Triangular.solveColumns(lower, transpose, b);
  }

  @Override
  public Eigen eigen(DMatrixRMaj symmetric) {
    int order = symmetric.numRows;
    EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(order, true, true);
    if (!solver.decompose(symmetric.copy())) {
      throw new ArithmeticException("An eigendecomposition did not converge.");
    }
    Integer[] descending = IntStream.range(0, order).boxed().toArray(Integer[]::new);
    Arrays.sort(descending, Comparator.comparingDouble(k -> -solver.getEigenvalue(k).real));
    double[] values = new double[order];
    DMatrixRMaj vectors = new DMatrixRMaj(order, order);
    for (int k = 0; k < order; k++) {
      values[k] = solver.getEigenvalue(descending[k]).real;
      Matrices.setColumn(
          vectors, k, Objects.requireNonNull(solver.getEigenVector(descending[k])).data);
    }
    return new Eigen(values, vectors);
  }

  @Override
  public Svd svd(DMatrixRMaj a) {
    SingularValueDecomposition_F64<DMatrixRMaj> solver =
        DecompositionFactory_DDRM.svd(a.numRows, a.numCols, true, true, true);
    if (!solver.decompose(a.copy())) {
      throw new ArithmeticException("A singular value decomposition did not converge.");
    }
    DMatrixRMaj left = solver.getU(null, false);
    DMatrixRMaj right = solver.getV(null, false);
    double[] values = Arrays.copyOf(solver.getSingularValues(), solver.numberOfSingularValues());
    SingularOps_DDRM.descendingOrder(left, false, values, values.length, right, false);
    return new Svd(left, values, right);
  }
}
