package org.rankwise.mcmc.gibbs.state;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.EntryLaw;

/**
 * The sums through which a side's prior sees its columns W_a, as those are mixed with each other.
 * Column k has the means m_k and the precisions Q_k.
 */
public interface SideSums {
  /** Returns the sums of some entries, which stay as they are. */
  static SideSums of(SideState side, DMatrixRMaj entries) {
    EntryLaw law = side.integratesOut() ? null : side.law();
    return law == null ? new Alike(side.whiten(entries)) : new Entrywise(entries.copy(), law);
  }

  /** Returns W_k' Q_k W_k for each k. */
  double[] squares();

  /** Returns W_a' Q_k W_b. */
  double product(int k, int a, int b);

  /** Returns m_k' Q_k W_a. */
  double meanProduct(int k, int a);

  /** Adds {@code amount} times column {@code source} to column {@code target}. */
  void add(int target, int source, double amount);

  /** Where all entries are N(0, 1), one Gram matrix holds every sum. */
  final class Alike implements SideSums {
    private final DMatrixRMaj entries;
    private @Nullable DMatrixRMaj gram;

    Alike(DMatrixRMaj entries) {
      this.entries = entries;
    }

    @Override
    public double[] squares() {
      return gram == null
          ? Matrices.columnSquares(entries)
          : IntStream.range(0, entries.numCols).mapToDouble(k -> product(k, k, k)).toArray();
    }

    @Override
    public double product(int k, int a, int b) {
      return gram().unsafe_get(a, b);
    }

    @Override
    public double meanProduct(int k, int a) {
      return 0;
    }

    @Override
    public void add(int target, int source, double amount) {
      double[] sums = gram().data;
      int rank = entries.numCols;
      for (int k = 0; k < rank; k++) {
        sums[k * rank + target] += amount * sums[k * rank + source];
      }
      for (int k = 0; k < rank; k++) {
        sums[target * rank + k] += amount * sums[source * rank + k];
      }
    }

    private DMatrixRMaj gram() {
      if (gram == null) {
        gram = Dense.gram(entries);
      }
      return gram;
    }
  }

  /** Otherwise each sum is a pass over the rows. */
  record Entrywise(DMatrixRMaj entries, EntryLaw law) implements SideSums {
    @Override
    public double[] squares() {
      return IntStream.range(0, entries.numCols).mapToDouble(k -> product(k, k, k)).toArray();
    }

    @Override
    public double product(int k, int a, int b) {
      return sum(k, entries, a, b);
    }

    @Override
    public double meanProduct(int k, int a) {
      return sum(k, law.means(), k, a);
    }

    @Override
    public void add(int target, int source, double amount) {
      for (int from = 0; from < entries.data.length; from += entries.numCols) {
        entries.data[from + target] += amount * entries.data[from + source];
      }
    }

    private double sum(int k, DMatrixRMaj first, int a, int b) {
      double sum = 0;
      for (int from = 0; from < entries.data.length; from += entries.numCols) {
        sum += first.data[from + a] * law.precisions().data[from + k] * entries.data[from + b];
      }
      return sum;
    }
  }
}
