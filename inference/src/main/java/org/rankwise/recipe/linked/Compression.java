package org.rankwise.recipe.linked;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;

/**
 * A complete table in which a set with more rows than the table has columns is rotated onto that
 * many rows, and likewise for columns. If Q spans a set's data, projecting the modules on it lowers
 * both their loss and their singular values. So under spectral penalties the fit to Y is Q times
 * the fit to Q'Y.
 */
final class Compression {
  /** A set that is not this many times as long as the other side is not worth its SVD. */
  private static final double LEAST_GAIN = 1.2;

  private final boolean ofRows;
  private final Partition sets;
  private final Partition shortened;

  /** Each set's Q; none for a set that is left as it is. */
  private final List<Optional<DMatrixRMaj>> bases = new ArrayList<>();

  private final Table table;

  private Compression(Table y, boolean ofRows) {
    this.ofRows = ofRows;
    sets = ofRows ? y.rowSets() : y.columnSets();
    DMatrixRMaj tall = ofRows ? y.toMatrix() : Matrices.transpose(y.toMatrix());
    List<DMatrixRMaj> parts = new ArrayList<>();
    for (int set = 0; set < sets.count(); set++) {
      DMatrixRMaj part = Matrices.rows(tall, sets.from(set), sets.to(set));
      Optional<DMatrixRMaj> basis =
          isLong(sets, set, tall.numCols) ? Optional.of(Dense.svd(part).left()) : Optional.empty();
      bases.add(basis);
      parts.add(basis.map(q -> Dense.inner(q, part)).orElse(part));
    }
    shortened = Partition.of(sets.names(), parts.stream().mapToInt(part -> part.numRows).toArray());
    table =
        ofRows
            ? Table.of(stacked(parts)).withSets(shortened, y.columnSets())
            : Table.of(Matrices.transpose(stacked(parts))).withSets(y.rowSets(), shortened);
  }

  /** Compresses a table that has no holes and some long set. */
  static Optional<Compression> of(Table y) {
    boolean ofRows = y.rows() > y.columns();
    Partition sets = ofRows ? y.rowSets() : y.columnSets();
    int across = Math.min(y.rows(), y.columns());
    return y.observations() == (long) y.rows() * y.columns()
            && IntStream.range(0, sets.count()).anyMatch(set -> isLong(sets, set, across))
        ? Optional.of(new Compression(y, ofRows))
        : Optional.empty();
  }

  Table table() {
    return table;
  }

  /** Turns a module of the compressed table into that of the original. */
  Factors expand(Factors module) {
    return ofRows
        ? new Factors(expand(module.features(null)), module.right())
        : new Factors(module.left(), expand(module.right()));
  }

  private DMatrixRMaj expand(DMatrixRMaj side) {
    List<DMatrixRMaj> parts = new ArrayList<>();
    for (int set = 0; set < sets.count(); set++) {
      DMatrixRMaj part = Matrices.rows(side, shortened.from(set), shortened.to(set));
      parts.add(bases.get(set).map(q -> Dense.times(q, part)).orElse(part));
    }
    return stacked(parts);
  }

  private static boolean isLong(Partition sets, int set, int across) {
    return sets.size(set) > LEAST_GAIN * across;
  }

  private static DMatrixRMaj stacked(List<DMatrixRMaj> parts) {
    return CommonOps_DDRM.concatRowsMulti(parts.toArray(DMatrixRMaj[]::new));
  }
}
