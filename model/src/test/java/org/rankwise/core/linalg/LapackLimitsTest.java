package org.rankwise.core.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.core.random.Rng;

class LapackLimitsTest {
  /** Far above the rounding error of these sizes, and far below any mistake. */
  private static final double TOLERANCE = 1e-9;

  @Test
  void workSizesPassThirtyTwoBitsWhereLapacksDo() {
    assertThat(Lapack.dsyevdWork(32_766)).isLessThan(Integer.MAX_VALUE);
    assertThat(Lapack.dsyevdWork(32_767)).isGreaterThan(Integer.MAX_VALUE);
    assertThat(Lapack.dgesddWork(26_000, 26_000)).isLessThan(Integer.MAX_VALUE);
    assertThat(Lapack.dgesddWork(26_755, 26_755)).isGreaterThan(Integer.MAX_VALUE);
    assertThat(Lapack.dgesddWork(23_170, 50_000)).isGreaterThan(Integer.MAX_VALUE);
    assertThat(Lapack.dgesddWork(100_000_000, 20)).isLessThan(10_000);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "30, 30", "70, 12", "9, 41"})
  void theRoutinesForHugeMatricesGiveTheSameDecompositions(int rows, int columns) {
    assumeTrue(Backends.usesNative(), "OpenBLAS does not load here.");
    LinearAlgebra frugal = new OpenBlasAlgebra(0);
    DMatrixRMaj a = Rng.stream(rows).normals(rows, columns);
    Svd svd = frugal.svd(a);
    assertThat(svd.values()).containsExactly(new JavaAlgebra().svd(a).values(), within(TOLERANCE));
    assertProduct(a, svd.left(), svd.values(), svd.right());

    DMatrixRMaj gram = Dense.gram(a);
    Eigen eigen = frugal.eigen(gram);
    assertThat(eigen.values())
        .containsExactly(new JavaAlgebra().eigen(gram).values(), within(TOLERANCE));
    assertProduct(gram, eigen.vectors(), eigen.values(), eigen.vectors());
  }

  /** Order 3 goes to the Java back end, and order 40 to OpenBLAS. */
  @ParameterizedTest
  @CsvSource({"3, NaN", "3, Infinity", "40, NaN", "40, -Infinity"})
  void inputThatIsNotFiniteIsNotCalledNonConvergence(int order, double value) {
    DMatrixRMaj a = Matrices.identity(order);
    a.set(1, 2, value);
    a.set(2, 1, value);
    for (Consumer<DMatrixRMaj> decomposition :
        List.<Consumer<DMatrixRMaj>>of(
            Dense::svd, Dense::eigen, Dense::cholesky, Tridiagonal::of)) {
      assertThatThrownBy(() -> decomposition.accept(a))
          .isInstanceOf(ArithmeticException.class)
          .hasMessageContaining("was given " + value + ", in row 2 and column 3");
    }
  }

  @Test
  void aStatusSaysWhatWentWrong() {
    assertThatThrownBy(() -> Lapack.requireConverged("dgesdd", 2, "It"))
        .hasMessage("It did not converge.");
    assertThatThrownBy(() -> Lapack.requireConverged("dgesdd", -12, "It"))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("dgesdd refused its argument 12");
    assertThatThrownBy(() -> Lapack.requireConverged("dgesdd", -1010, "It"))
        .hasMessageContaining("no memory");
  }

  @Test
  void aResultLongerThanAnArrayIsRefused() {
    // The square of this length wraps around to exactly 0.
    DMatrixRMaj column = new DMatrixRMaj(1 << 16, 1);
    DMatrixRMaj row = Matrices.transpose(column);
    for (Runnable product :
        List.<Runnable>of(
            () -> Dense.outer(column, column),
            () -> Dense.times(column, row),
            () -> Dense.inner(row, row),
            () -> Dense.gram(row),
            () -> Matrices.identity(1 << 16))) {
      assertThatThrownBy(product::run).hasMessageContaining("65536 x 65536");
    }
    assertThatThrownBy(() -> Dense.factor(new double[4], 1 << 16)).hasMessageContaining("too few");
  }

  private static void assertProduct(
      DMatrixRMaj expected, DMatrixRMaj left, double[] values, DMatrixRMaj right) {
    DMatrixRMaj product = Dense.outer(Matrices.scaleColumns(left, values), right);
    assertThat(MatrixFeatures_DDRM.isIdentical(product, expected, TOLERANCE)).isTrue();
  }
}
