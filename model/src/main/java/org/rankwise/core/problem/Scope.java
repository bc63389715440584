package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.model.Term;

/** The rows, or the columns, on which a term acts: some of a table's sets. */
public record Scope(Partition partition, BitSet sets) {
  /** Returns a term's rows. */
  public static Scope ofRows(Term term, Table table) {
    return of(term, term.rowSets(), table.rowSets());
  }

  /** Returns a term's columns. */
  public static Scope ofColumns(Term term, Table table) {
    return of(term, term.columnSets(), table.columnSets());
  }

  private static Scope of(Term term, List<String> names, Partition partition) {
    BitSet sets = new BitSet();
    for (String name : names.isEmpty() ? partition.names() : names) {
      if (!partition.names().contains(name)) {
        throw new BadInputException(
            "Term '"
                + term.name()
                + "' names the set '"
                + name
                + "', but that side of the table has "
                + partition.names()
                + ".");
      }
      sets.set(partition.names().indexOf(name));
    }
    return new Scope(partition, sets);
  }

  /** Tells whether a set belongs to the scope. */
  public boolean has(int set) {
    return sets.get(set);
  }

  /** Tells whether every set does. */
  public boolean isWhole() {
    return sets.cardinality() == partition.count();
  }

  /** Tells whether every set of this scope is also in the other. */
  public boolean isWithin(Scope other) {
    return sets.stream().allMatch(other::has);
  }

  /** Returns the number of rows or columns. */
  public int size() {
    return sets.stream().map(partition::size).sum();
  }

  /** Returns the length of the whole side. */
  public int length() {
    return partition.to(partition.count() - 1);
  }

  /** Returns their indices in the table, ascending. */
  public int[] indices() {
    return sets.stream()
        .flatMap(set -> IntStream.range(partition.from(set), partition.to(set)))
        .toArray();
  }

  /** Zeroes, in place, the rows of a matrix that lie outside the scope, and returns the matrix. */
  public DMatrixRMaj mask(DMatrixRMaj matrix) {
    for (int set = 0; set < partition.count(); set++) {
      if (!has(set)) {
        Arrays.fill(
            matrix.data,
            partition.from(set) * matrix.numCols,
            partition.to(set) * matrix.numCols,
            0);
      }
    }
    return matrix;
  }

  /**
   * Spreads a matrix with one row per index of the scope over the whole side, padding with zeros.
   */
  public DMatrixRMaj pad(DMatrixRMaj compact) {
    DMatrixRMaj padded = new DMatrixRMaj(length(), compact.numCols);
    int[] indices = indices();
    for (int n = 0; n < indices.length; n++) {
      System.arraycopy(
          compact.data,
          n * compact.numCols,
          padded.data,
          indices[n] * compact.numCols,
          compact.numCols);
    }
    return padded;
  }
}
