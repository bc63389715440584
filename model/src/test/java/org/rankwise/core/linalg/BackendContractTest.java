package org.rankwise.core.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.random.Rng;

/** Both back ends against the definitions, on random shapes. */
class BackendContractTest {
  static Stream<Arguments> cases() {
    Rng shapes = Rng.stream(1);
    return IntStream.range(0, 8)
        .boxed()
        .flatMap(
            seed -> {
              int rows = seed == 0 ? 1 : 1 + shapes.nextInt(45);
              int columns = seed == 1 ? 1 : 1 + shapes.nextInt(45);
              return Stream.of(false, true)
                  .map(isNative -> Arguments.of(isNative, Rng.stream(seed).normals(rows, columns)));
            });
  }

  private static LinearAlgebra backend(boolean isNative) {
    assumeTrue(!isNative || Backends.usesNative(), "OpenBLAS does not load here.");
    return isNative ? new OpenBlasAlgebra() : new JavaAlgebra();
  }

  private static DMatrixRMaj product(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj product = new DMatrixRMaj(a.numRows, b.numCols);
    Arrays.setAll(
        product.data,
        at ->
            IntStream.range(0, a.numCols)
                .mapToDouble(k -> a.get(at / b.numCols, k) * b.get(k, at % b.numCols))
                .sum());
    return product;
  }

  private static void assertClose(DMatrixRMaj actual, DMatrixRMaj expected) {
    assertThat(MatrixFeatures_DDRM.isIdentical(actual, expected, 1e-9)).isTrue();
  }

  @ParameterizedTest(name = "{index}: native {0}")
  @MethodSource("cases")
  void multiplies(boolean isNative, DMatrixRMaj a) {
    DMatrixRMaj b = Rng.stream(9).normals(a.numCols, 7);
    for (int flags = 0; flags < 4; flags++) {
      DMatrixRMaj target = product(a, b);
      backend(isNative)
          .multiplyAdd(
              2,
              flags < 2 ? a : Matrices.transpose(a),
              flags >= 2,
              flags % 2 == 0 ? b : Matrices.transpose(b),
              flags % 2 == 1,
              target);
      assertClose(target, Matrices.scaled(product(a, b), 3));
    }
    assertClose(backend(isNative).gram(a), product(Matrices.transpose(a), a));
  }

  @ParameterizedTest(name = "{index}: native {0}")
  @MethodSource("cases")
  void factorsAndSolves(boolean isNative, DMatrixRMaj a) {
    LinearAlgebra algebra = backend(isNative);
    DMatrixRMaj definite = product(a, Matrices.transpose(a));
    Matrices.addToDiagonal(definite, 1);
    DMatrixRMaj lower = definite.copy();
    assertThat(algebra.factor(lower.data, a.numRows)).isTrue();
    DMatrixRMaj solved = a.copy();
    algebra.solve(lower, false, solved);
    algebra.solve(lower, true, solved);
    assertClose(product(definite, solved), a);
    assertThat(algebra.factor(Matrices.scaled(definite, -1).data, a.numRows)).isFalse();
    assertThat(algebra.factor(Matrices.scaled(definite, Double.NaN).data, a.numRows)).isFalse();
  }

  @ParameterizedTest(name = "{index}: native {0}")
  @MethodSource("cases")
  void decomposes(boolean isNative, DMatrixRMaj a) {
    Svd svd = backend(isNative).svd(a);
    assertClose(
        product(Matrices.scaleColumns(svd.left(), svd.values()), Matrices.transpose(svd.right())),
        a);
    assertClose(
        product(Matrices.transpose(svd.left()), svd.left()),
        Matrices.identity(svd.values().length));
    DMatrixRMaj gram = product(Matrices.transpose(a), a);
    Eigen eigen = backend(isNative).eigen(gram);
    assertClose(
        product(
            Matrices.scaleColumns(eigen.vectors(), eigen.values()),
            Matrices.transpose(eigen.vectors())),
        gram);
    assertThat(Arrays.stream(svd.values()).map(value -> -value * value).toArray())
        .isSorted()
        .containsExactly(
            Arrays.stream(eigen.values()).limit(svd.values().length).map(value -> -value).toArray(),
            within(1e-9));
  }
}
