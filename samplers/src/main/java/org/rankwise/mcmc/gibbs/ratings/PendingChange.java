package org.rankwise.mcmc.gibbs.ratings;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;

/**
 * A linear change to the (factors, effect, 1) of every line on one side, which is known before the
 * lines are touched, and the Gram matrix that they will then have.
 */
final class PendingChange {
  private final DMatrixRMaj gram;
  private final DMatrixRMaj change;

  PendingChange(double[] lowerGram, int order) {
    gram = RatingsSums.symmetric(lowerGram, order);
    change = Matrices.identity(order);
  }

  double gram(int a, int b) {
    return gram.get(a, b);
  }

  /** Returns the Gram matrix of the factors alone. */
  DMatrixRMaj factorGram() {
    int rank = gram.numRows - 2;
    return Matrices.columns(Matrices.rows(gram, 0, rank), 0, rank);
  }

  /** Adds {@code amount} times entry {@code source} to entry {@code target}. */
  void add(int target, int source, double amount) {
    combine(target, 1, source, amount);
  }

  void scale(int target, double factor) {
    combine(target, factor, target, 0);
  }

  /** Returns the map to (factors, effect), with zeros for any factors beyond the present ones. */
  DMatrixRMaj toRank(int rank) {
    int had = change.numRows - 2;
    return Matrices.beside(
        change.numRows,
        List.of(
            Matrices.columns(change, 0, had),
            new DMatrixRMaj(change.numRows, rank - had),
            Matrices.columns(change, had, 1)));
  }

  private void combine(int target, double kept, int source, double amount) {
    for (DMatrixRMaj matrix : List.of(change, gram)) {
      for (int k = 0; k < gram.numRows; k++) {
        matrix.set(k, target, kept * matrix.get(k, target) + amount * matrix.get(k, source));
      }
    }
    for (int k = 0; k < gram.numRows; k++) {
      gram.set(target, k, kept * gram.get(target, k) + amount * gram.get(source, k));
    }
  }
}
