package org.rankwise.core.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.random.Rng;

/** Leading singular triplets by subspace iteration, and the search for any that it has missed. */
public final class TruncatedSvd {
  /** A Gram matrix conditioned worse than this loses too many digits, so a full SVD takes over. */
  private static final double GRAM_CONDITION = 1e6;

  /** The most entries that {@link #directionsAbove} forms. */
  private static final long MAX_FORMED = 1 << 22;

  /**
   * The chance that this many steps underrate the largest singular value by 0.5% is below 1e-8
   * sqrt(columns), whatever the spectrum (Kuczynski and Wozniakowski's bound).
   */
  private static final int LANCZOS_STEPS = 100;

  private TruncatedSvd() {}

  /**
   * Takes one step from a guess at the right singular vectors: returns the SVD of A projected on
   * the span of A guess. The guess has at most as many columns as A's shorter side.
   */
  public static Svd refine(Operator a, DMatrixRMaj guess) {
    DMatrixRMaj span = orthonormal(a.times(guess));
    Svd small = ofTall(a.transposeTimes(span));
    return new Svd(Dense.times(span, small.right()), small.values(), small.left());
  }

  /** Returns as many orthonormal columns as a tall matrix has, whose span holds that matrix's. */
  public static DMatrixRMaj orthonormal(DMatrixRMaj tall) {
    int order = tall.numCols;
    if (order == 0) {
      return tall;
    }
    // Warm columns are nearly orthogonal, so at unit length their Gram matrix is well conditioned.
    DMatrixRMaj gram = Dense.gram(tall);
    double[] inverseLength = new double[order];
    Arrays.setAll(inverseLength, k -> 1 / Math.sqrt(gram.get(k, k)));
    DMatrixRMaj lower =
        Matrices.scaleRows(Matrices.scaleColumns(gram, inverseLength), inverseLength);
    boolean conditioned =
        Dense.factor(lower.data, order)
            && IntStream.range(0, order)
                .allMatch(k -> lower.get(k, k) * lower.get(k, k) * GRAM_CONDITION > order);
    return conditioned
        ? Dense.outer(tall, Dense.solveLower(lower, Matrices.diagonal(inverseLength)))
        : Dense.svd(tall).left();
  }

  /** Removes from the columns, in place, their part in the span of an orthonormal basis. */
  public static DMatrixRMaj deflate(DMatrixRMaj columns, DMatrixRMaj basis) {
    Dense.addTimes(-1, basis, Dense.inner(basis, columns), columns);
    return columns;
  }

  /**
   * Returns the right singular vectors of A (I - known known') whose values exceed a cutoff, at any
   * length. If there is none, A has no more values above it than {@code known} has columns. The
   * answer is exact for a matrix small enough to form, and otherwise comes from Lanczos iteration.
   */
  public static DMatrixRMaj directionsAbove(Operator a, DMatrixRMaj known, double cutoff, Rng rng) {
    if ((long) a.rows() * a.columns() > MAX_FORMED) {
      return lanczos(a, known, cutoff, rng);
    }
    DMatrixRMaj rest = a.formed();
    Dense.addOuter(-1, Dense.times(rest, known), known, rest);
    boolean tall = rest.numRows >= rest.numCols;
    DMatrixRMaj gram = Dense.gram(tall ? rest : Matrices.transpose(rest));
    // cutoff^2 I - gram is positive definite exactly when nothing was missed.
    DMatrixRMaj margin = Matrices.scaled(gram, -1);
    Matrices.addToDiagonal(margin, cutoff * cutoff);
    if (Dense.factor(margin.data, margin.numRows)) {
      return new DMatrixRMaj(a.columns(), 0);
    }
    DMatrixRMaj vectors = eigenvectorsAbove(gram, cutoff * cutoff);
    return tall ? vectors : Dense.inner(rest, vectors);
  }

  private static DMatrixRMaj lanczos(Operator a, DMatrixRMaj known, double cutoff, Rng rng) {
    int steps = Math.min(LANCZOS_STEPS, a.columns() - known.numCols);
    DMatrixRMaj krylov = Matrices.zeros(a.columns(), steps);
    DMatrixRMaj projected = new DMatrixRMaj(steps, steps);
    DMatrixRMaj next = deflate(rng.normals(a.columns(), 1), known);
    for (int k = 0; k < steps; k++) {
      double length = Math.sqrt(Matrices.dot(next, next));
      if (k > 0) {
        if (length <= 1e-12 * projected.get(0, 0)) {
          break;
        }
        projected.set(k, k - 1, length);
        projected.set(k - 1, k, length);
      }
      DMatrixRMaj vector = Matrices.scaled(next, 1 / length);
      Matrices.setColumn(krylov, k, vector.data);
      next = a.transposeTimes(a.times(vector));
      projected.set(k, k, Matrices.dot(vector, next));
      // One pass of Gram-Schmidt leaves rounding error that later steps would amplify.
      for (int pass = 0; pass < 2; pass++) {
        deflate(deflate(next, known), krylov);
      }
    }
    return Dense.times(krylov, eigenvectorsAbove(projected, cutoff * cutoff));
  }

  private static DMatrixRMaj eigenvectorsAbove(DMatrixRMaj symmetric, double floor) {
    Eigen eigen = Dense.eigen(symmetric);
    return Matrices.columns(
        eigen.vectors(), 0, (int) Arrays.stream(eigen.values()).filter(v -> v > floor).count());
  }

  private static Svd ofTall(DMatrixRMaj tall) {
    Eigen eigen = Dense.eigen(Dense.gram(tall));
    double[] squares = eigen.values();
    if (!(squares[squares.length - 1] * GRAM_CONDITION > squares[0])) {
      return Dense.svd(tall);
    }
    double[] values = Arrays.stream(squares).map(Math::sqrt).toArray();
    double[] inverse = Arrays.stream(values).map(value -> 1 / value).toArray();
    return new Svd(
        Dense.times(tall, Matrices.scaleColumns(eigen.vectors(), inverse)),
        values,
        eigen.vectors());
  }
}
