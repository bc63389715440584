package org.rankwise.benchmarks;

import org.ejml.data.DMatrixRMaj;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.random.Rng;
import org.rankwise.model.Backend;

/** The linear algebra in which the engines spend their time, at the sizes that they use. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class AlgebraBenchmark {
  /** An operation on a matrix with so many rows and columns, and its floating-point operations. */
  public enum Kernel {
    DGEMM("Product of order 600", 600, 600, 2.0 * 600 * 600 * 600),
    THIN("Product, 542 × 106 by 106 × 18", 542, 106, 2.0 * 542 * 106 * 18),
    GRAM("Gram matrix, 1,000 × 22", 1000, 22, 1000.0 * 22 * 23),
    PANEL("Gram matrix, 100 × 22, always in Java", 100, 22, 100.0 * 22 * 23),
    CHOLESKY_SMALL("Cholesky of order 21, always in Java", 42, 21, 21.0 * 21 * 21 / 3),
    CHOLESKY("Cholesky of order 106", 212, 106, 106.0 * 106 * 106 / 3);

    final String title;
    final int rows;
    final int columns;
    final double operations;

    Kernel(String title, int rows, int columns, double operations) {
      this.title = title;
      this.rows = rows;
      this.columns = columns;
      this.operations = operations;
    }
  }

  @Param public Kernel kernel;

  @Param({"OPENBLAS", "JAVA"})
  public Backend backend;

  private DMatrixRMaj matrix;
  private DMatrixRMaj thin;
  private DMatrixRMaj gram;

  /** Simulates the operands. */
  @Setup
  public void prepare() {
    backend.select();
    matrix = Rng.stream(1).normals(kernel.rows, kernel.columns);
    thin = Rng.stream(2).normals(kernel.columns, 18);
    gram = Dense.gram(matrix);
  }

  /** Runs the kernel once. */
  @Benchmark
  public DMatrixRMaj run() {
    return switch (kernel) {
      case DGEMM -> Dense.times(matrix, matrix);
      case THIN -> Dense.times(matrix, thin);
      case GRAM -> Dense.gram(matrix);
      case CHOLESKY, CHOLESKY_SMALL -> Dense.cholesky(gram);
      case PANEL -> {
        Dense.addGram(matrix, 1, gram.data);
        yield gram;
      }
    };
  }
}
