package org.rankwise.core.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/** The pure Java back end: {@link Kernels}, and the decompositions of EJML. */
final class JavaAlgebra implements LinearAlgebra {
  @Override
  public void multiplyAdd(
      double scale,
      DMatrixRMaj a,
      boolean transposeA,
      DMatrixRMaj b,
      boolean transposeB,
      DMatrixRMaj target) {
    Product product = new Product(scale, a, transposeA, b, transposeB, target, false);
    product.run(KernelChoice.forWork((double) target.getNumElements() * product.inner()));
  }

  @Override
  public DMatrixRMaj gram(DMatrixRMaj a) {
    DMatrixRMaj gram = Matrices.zeros(a.numCols, a.numCols);
    addGram(a, 1, gram);
    return Matrices.mirrorLower(gram);
  }

  /** Adds factor x a'a to the lower triangle of the target, and may spoil the upper one. */
  static void addGram(DMatrixRMaj a, double factor, DMatrixRMaj target) {
    new Product(factor, a, true, a, false, target, true)
        .run(KernelChoice.forWork(0.5 * a.getNumElements() * a.numCols));
  }

  @Override
  public boolean factor(double[] symmetric, int order) {
    return Triangular.factor(symmetric, order);
  }

  @Override
  public void solve(DMatrixRMaj lower, boolean transpose, DMatrixRMaj b) {
    KernelChoice.forWork(b.numCols < 3 ? 0 : 0.5 * b.getNumElements() * b.numRows)
        .solve(lower, transpose, b);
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
