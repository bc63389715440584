package org.rankwise.mode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Fit;

/** Reference files, simulated matrices and comparisons for the tests of point estimates. */
public final class Fixtures {
  private static final Pattern NUMBER = Pattern.compile("-?[0-9.]+(e.*)?");

  private Fixtures() {}

  /** Reads a test resource without its header and first column. What is no number becomes NaN. */
  public static DMatrixRMaj read(String name) {
    return read(Path.of("src/test/resources", name));
  }

  /** Reads any such file. */
  public static DMatrixRMaj read(Path file) {
    try {
      List<String> lines = Files.readAllLines(file);
      return new DMatrixRMaj(
          lines.subList(1, lines.size()).stream()
              .map(
                  line ->
                      Arrays.stream(line.substring(line.indexOf(',') + 1).split(","))
                          .mapToDouble(
                              text ->
                                  NUMBER.matcher(text).matches()
                                      ? Double.parseDouble(text)
                                      : Double.NaN)
                          .toArray())
              .toArray(double[][]::new));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Returns a product of standard normal factors. */
  public static DMatrixRMaj lowRank(int rows, int columns, int rank, Rng rng) {
    return Dense.outer(rng.normals(rows, rank), rng.normals(columns, rank));
  }

  /** Adds noise, and hides each cell with some probability. */
  public static DMatrixRMaj observe(DMatrixRMaj signal, double sd, double hidden, Rng rng) {
    DMatrixRMaj seen = signal.copy();
    Arrays.setAll(
        seen.data,
        k -> rng.nextDouble() < hidden ? Double.NaN : signal.data[k] + sd * rng.normal());
    return seen;
  }

  /** Returns observed less fitted, with zero in the holes. */
  public static DMatrixRMaj residual(Fit fit) {
    DMatrixRMaj fitted = fit.fitted().mean();
    DMatrixRMaj residual = fitted.createLike();
    fit.model().responses().forEach((i, j, value) -> residual.add(i, j, value - fitted.get(i, j)));
    return residual;
  }

  /** Returns the largest absolute difference, or NaN if there is one. */
  public static double gap(DMatrixRMaj a, DMatrixRMaj b) {
    return Arrays.stream(CommonOps_DDRM.subtract(a, b, null).data)
        .map(Math::abs)
        .max()
        .orElseThrow();
  }

  /** Returns |estimate - truth|^2 / |truth|^2. */
  public static double relativeError(DMatrixRMaj estimate, DMatrixRMaj truth) {
    DMatrixRMaj error = CommonOps_DDRM.subtract(estimate, truth, null);
    return Matrices.dot(error, error) / Matrices.dot(truth, truth);
  }

  /** Asserts that a gradient G is lambda times a subgradient of the nuclear norm at M. */
  public static void assertNuclearOptimum(DMatrixRMaj gradient, DMatrixRMaj matrix, double lambda) {
    double norm = Arrays.stream(Dense.svd(matrix).values()).sum();
    assertThat(Dense.svd(gradient).values()[0]).isLessThan(lambda * (1 + 1e-6));
    assertThat(Matrices.dot(gradient, matrix))
        .isCloseTo(lambda * norm, within(1e-6 * lambda * (1 + norm)));
  }
}
