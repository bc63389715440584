package org.rankwise.core.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.random.Rng;

/**
 * One suite for every kind of kernels: against the definitions, and bit for bit against plain Java.
 */
final class KernelChecks {
  private static final int LANES = Kernels.LANES;

  private KernelChecks() {}

  /** Checks the vector kernels of this JVM. */
  public static void main(String[] arguments) {
    run(KernelChoice.loadVectors().orElseThrow());
  }

  static void run(Kernels kernels) {
    assertThat(results(kernels)).isDeepEqualTo(results(KernelChoice.SCALAR));
  }

  private static double[][] results(Kernels kernels) {
    Rng rng = Rng.stream(1);
    List<double[]> results = new ArrayList<>();
    for (int trial = 0; trial < 40; trial++) {
      // Now and then a side is longer than a tile.
      int rows = 1 + rng.nextInt(trial % 10 == 1 ? 300 : 20);
      int inner = 1 + rng.nextInt(trial % 10 == 2 ? 300 : 20);
      int columns = 1 + trial % 20;
      results.add(
          product(
              kernels,
              rng.normals(rows, inner),
              rng.normals(inner, columns),
              trial % 2 == 1,
              trial % 3 == 1));
      results.add(gram(kernels, rng.normals(inner, columns)));
      results.add(solve(kernels, rng.normals(1 + rows % 20, columns), trial % 2 == 1));
    }
    for (int width = 1; width <= 13; width++) {
      results.addAll(batch(kernels, width, 1 + (3 * width) % LANES, rng));
    }
    return results.toArray(double[][]::new);
  }

  private static double[] product(
      Kernels kernels, DMatrixRMaj a, DMatrixRMaj b, boolean transposeA, boolean transposeB) {
    DMatrixRMaj plain = CommonOps_DDRM.mult(a, b, null);
    DMatrixRMaj target = plain.copy();
    new Product(
            2,
            transposeA ? Matrices.transpose(a) : a,
            transposeA,
            transposeB ? Matrices.transpose(b) : b,
            transposeB,
            target,
            false)
        .run(kernels);
    return close(target, Matrices.scaled(plain, 3));
  }

  private static double[] gram(Kernels kernels, DMatrixRMaj a) {
    DMatrixRMaj gram = new DMatrixRMaj(a.numCols, a.numCols);
    new Product(1, a, true, a, false, gram, true).run(kernels);
    return close(Matrices.mirrorLower(gram), CommonOps_DDRM.multTransA(a, a, null));
  }

  private static double[] solve(Kernels kernels, DMatrixRMaj b, boolean transpose) {
    DMatrixRMaj lower = new DMatrixRMaj(b.numRows, b.numRows);
    Arrays.setAll(
        lower.data,
        at -> at % b.numRows > at / b.numRows ? 0 : at % (b.numRows + 1) == 0 ? 3 : Math.sin(at));
    DMatrixRMaj solved = b.copy();
    kernels.solve(lower, transpose, solved);
    close(CommonOps_DDRM.mult(transpose ? Matrices.transpose(lower) : lower, solved, null), b);
    return solved.data;
  }

  /** Takes each lane through a ridge regression, and its residual sum of squares. */
  private static List<double[]> batch(Kernels kernels, int width, int lanes, Rng rng) {
    int stride = (width + 4) / 4 * 4;
    int count = 1 + rng.nextInt(9);
    double[] cells = rng.normals(count, stride * LANES).data;
    double[] gram = new double[(stride + 3) * stride * LANES];
    double[] prior = gram.clone();
    double[] lower = gram.clone();
    double[] weighted = gram.clone();
    IntStream.range(0, width * LANES)
        .forEach(at -> prior[at / LANES * (stride + 1) * LANES + at % LANES] = 1);
    kernels.addGram(cells, count, gram, width + 1, stride, lanes);
    kernels.factor(gram, prior, lower, width, stride, lanes);
    double[] x = Arrays.copyOfRange(lower, width * stride * LANES, (width + 1) * stride * LANES);
    kernels.solveTransposed(lower, x, width, stride, lanes);
    Arrays.fill(x, width * LANES, (width + 1) * LANES, -1);
    kernels.addWeighted(gram, x, weighted, width + 1, stride, lanes);

    List<double[]> results = new ArrayList<>();
    for (int lane = 0; lane < lanes; lane++) {
      DMatrixRMaj own = lane(cells, count, width + 1, stride, lane);
      DMatrixRMaj features = Matrices.columns(own, 0, width);
      DMatrixRMaj precision = CommonOps_DDRM.multTransA(features, features, null);
      Matrices.addToDiagonal(precision, 1);
      DMatrixRMaj solved = Matrices.transpose(lane(x, 1, width + 1, stride, lane));
      close(
          CommonOps_DDRM.mult(precision, Matrices.rows(solved, 0, width), null),
          CommonOps_DDRM.multTransA(features, Matrices.columns(own, width, 1), null));
      DMatrixRMaj sums = Matrices.mirrorLower(lane(weighted, width + 1, width + 1, stride, lane));
      DMatrixRMaj residual = CommonOps_DDRM.mult(own, solved, null);
      assertThat(CommonOps_DDRM.elementSum(sums))
          .isCloseTo(Matrices.dot(residual, residual), within(1e-9));
      results.addAll(List.of(solved.data, sums.data));
    }
    return results;
  }

  private static DMatrixRMaj lane(double[] values, int rows, int columns, int stride, int lane) {
    DMatrixRMaj own = new DMatrixRMaj(rows, columns);
    Arrays.setAll(own.data, at -> values[(at / columns * stride + at % columns) * LANES + lane]);
    return own;
  }

  private static double[] close(DMatrixRMaj actual, DMatrixRMaj expected) {
    assertThat(actual.data).containsExactly(expected.data, within(1e-9));
    return actual.data;
  }
}
