package org.rankwise.examples.linked;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.model.Term;

/**
 * A sum of modules plus unit noise.
 *
 * @param modules each non-zero module's signal over the whole table, by its name in {@link Modules}
 * @param complete the data before any cell was hidden
 * @param table the data as the methods see them
 */
record LinkedSample(Map<String, DMatrixRMaj> modules, DMatrixRMaj complete, Table table) {
  /** Draws a module's signal on its own rows and columns. */
  @FunctionalInterface
  interface Signal {
    DMatrixRMaj draw(int rows, int columns, UniformRandomProvider random);

    /** The scale times a product of standard normal factors. */
    static Signal even(int rank, double scale) {
      return (rows, columns, random) -> Simulate.factorProduct(rows, columns, rank, scale, random);
    }

    /** Equation 11: singular values log-uniform from 0.05 to 1 times the root of the cell count. */
    static Signal mixed(int rank) {
      return (rows, columns, random) -> {
        DMatrixRMaj left = Simulate.orthonormal(rows, rank, random);
        CommonOps_DDRM.multCols(
            left,
            random
                .doubles(rank)
                .map(u -> Math.sqrt(1.0 * rows * columns) * Math.pow(0.05, u))
                .toArray());
        return CommonOps_DDRM.multTransB(left, Simulate.orthonormal(columns, rank, random), null);
      };
    }
  }

  /** Returns a table of zeros, cut into equal row sets r1, r2, ... and column sets c1, c2, ... */
  static Table frame(int rowSets, int columnSets) {
    return Table.of(new DMatrixRMaj(1000, 100))
        .withSets(equalSets("r", rowSets, 1000), equalSets("c", columnSets, 100));
  }

  private static Partition equalSets(String prefix, int count, int total) {
    return Partition.of(
        IntStream.rangeClosed(1, count).mapToObj(set -> prefix + set).toList(),
        IntStream.range(0, count).map(set -> total / count).toArray());
  }

  /** Simulates complete data with signal in the given modules, whose sets are adjacent. */
  static LinkedSample draw(
      Table frame, List<Term> active, Signal signal, UniformRandomProvider random) {
    Map<String, DMatrixRMaj> modules = new TreeMap<>();
    DMatrixRMaj complete = Simulate.normals(frame.rows(), frame.columns(), random);
    for (Term module : active) {
      int[] rows = span(frame.rowSets(), module.rowSets());
      int[] columns = span(frame.columnSets(), module.columnSets());
      DMatrixRMaj padded = complete.createLike();
      CommonOps_DDRM.insert(
          signal.draw(rows[1] - rows[0], columns[1] - columns[0], random),
          padded,
          rows[0],
          columns[0]);
      CommonOps_DDRM.addEquals(complete, padded);
      modules.put(module.name(), padded);
    }
    return new LinkedSample(modules, complete, frame).seeing(complete);
  }

  private static int[] span(Partition sets, List<String> names) {
    return new int[] {
      sets.from(sets.names().indexOf(names.get(0))),
      sets.to(sets.names().indexOf(names.get(names.size() - 1)))
    };
  }

  /** Returns the same truth with other cells seen; NaN marks the hidden ones. */
  LinkedSample seeing(DMatrixRMaj seen) {
    return new LinkedSample(
        modules, complete, Table.of(seen).withSets(table.rowSets(), table.columnSets()));
  }

  LinkedSample hiding(double share, UniformRandomProvider random) {
    return seeing(Simulate.holes(complete, share, random));
  }

  boolean hasHoles() {
    return table.observations() < complete.getNumElements();
  }

  DMatrixRMaj signal() {
    DMatrixRMaj sum = complete.createLike();
    modules.values().forEach(module -> CommonOps_DDRM.addEquals(sum, module));
    return sum;
  }

  /** Returns the signal without each module's part on rows and columns of which it has no cell. */
  DMatrixRMaj estimableSignal() {
    DMatrixRMaj sum = complete.createLike();
    for (DMatrixRMaj module : modules.values()) {
      double[] rowSeen = new double[table.rows()];
      double[] columnSeen = new double[table.columns()];
      table.forEach(
          (i, j, value) -> {
            if (module.get(i, j) != 0) {
              rowSeen[i] = 1;
              columnSeen[j] = 1;
            }
          });
      DMatrixRMaj part = module.copy();
      CommonOps_DDRM.multRows(rowSeen, part);
      CommonOps_DDRM.multCols(part, columnSeen);
      CommonOps_DDRM.addEquals(sum, part);
    }
    return sum;
  }

  /** Returns the relative squared error of the signal: on the hidden cells, if there are any. */
  double error(DMatrixRMaj estimate) {
    return hasHoles()
        ? Scores.relativeHeldOutError(estimate, estimableSignal(), table.toMatrix())
        : Scores.relativeError(estimate, signal());
  }
}
