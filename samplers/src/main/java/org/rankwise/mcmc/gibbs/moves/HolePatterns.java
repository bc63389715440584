package org.rankwise.mcmc.gibbs.moves;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.random.Rng;

/** The rows of a table, grouped by which of their cells are observed. Immutable. */
record HolePatterns(List<Pattern> all) {
  /** The rows that have these columns observed, and the others missing. */
  record Pattern(int[] observed, int[] holes, int[] rows) {}

  /** Takes a table of at most 64 columns, without repeats. */
  static HolePatterns of(Cells cells) {
    long[] masks = new long[cells.rows()];
    for (int cell = 0; cell < cells.count(); cell++) {
      masks[cells.row(cell)] |= 1L << cells.column(cell);
    }
    Map<Long, IntStream.Builder> rows = new LinkedHashMap<>();
    for (int i = 0; i < masks.length; i++) {
      rows.computeIfAbsent(masks[i], mask -> IntStream.builder()).add(i);
    }
    List<Pattern> all = new ArrayList<>();
    for (IntStream.Builder alike : rows.values()) {
      int[] own = alike.build().toArray();
      all.add(new Pattern(cells.byRow().observed(own[0]), cells.byRow().holes(own[0]), own));
    }
    // Loops of one length after another are predicted well.
    all.sort(Comparator.comparingInt(pattern -> pattern.holes.length));
    return new HolePatterns(List.copyOf(all));
  }

  /** Returns the multiplications of a Cholesky factor for the holes of each pattern. */
  double fillWork() {
    return all.stream().mapToDouble(pattern -> Math.pow(pattern.holes.length, 3) / 6).sum();
  }

  /** Puts zeros in the holes. */
  void clear(DMatrixRMaj table) {
    for (Pattern pattern : all) {
      for (int hole : pattern.holes) {
        for (int row : pattern.rows) {
          table.data[row * table.numCols + hole] = 0;
        }
      }
    }
  }

  /**
   * Fills the holes, which hold zeros, of rows that are N(0, P^-1). Given the others, a row's holes
   * m are normal with the precision P_mm and the score -(P r)_m.
   */
  void fill(DMatrixRMaj residual, DMatrixRMaj precision, Rng rng) {
    int columns = residual.numCols;
    double[] pulls = Dense.times(residual, precision).data;
    double[] lower = new double[columns * columns];
    double[] drawn = new double[columns];
    for (Pattern pattern : all) {
      if (pattern.holes.length > 0) {
        factor(precision, pattern.holes, lower);
        for (int row : pattern.rows) {
          fillRow(residual.data, pulls, row * columns, pattern.holes, lower, drawn, rng);
        }
      }
    }
  }

  static void factor(DMatrixRMaj symmetric, int[] chosen, double[] lower) {
    if (!Triangular.factorPart(symmetric, chosen, lower)) {
      throw new ArithmeticException(
          "A conditional precision is not positive definite. Standardise the data or use a firmer prior.");
    }
  }

  private static void fillRow(
      double[] residual,
      double[] pulls,
      int from,
      int[] holes,
      double[] lower,
      double[] drawn,
      Rng rng) {
    int count = holes.length;
    for (int a = 0; a < count; a++) {
      double sum = -pulls[from + holes[a]];
      for (int b = 0; b < a; b++) {
        sum -= lower[a * count + b] * drawn[b];
      }
      drawn[a] = sum * lower[a * count + a];
    }
    for (int a = count - 1; a >= 0; a--) {
      double solved = (drawn[a] + rng.normal()) * lower[a * count + a];
      residual[from + holes[a]] = solved;
      for (int b = 0; b < a; b++) {
        drawn[b] -= lower[a * count + b] * solved;
      }
    }
  }
}
