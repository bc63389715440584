package org.rankwise.recipe.linked;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Spectra;
import org.rankwise.core.problem.Scope;
import org.rankwise.data.Table;
import org.rankwise.model.Term;

/** The rows and columns that have an observation within some blocks. Others carry no noise. */
final class ObservedMargins {
  private final Table y;
  private final List<BitSet> rowsByColumnSet;
  private final List<BitSet> columnsByRowSet;
  private final DMatrixRMaj counts;

  ObservedMargins(Table y) {
    this.y = y;
    rowsByColumnSet = Stream.generate(BitSet::new).limit(y.columnSets().count()).toList();
    columnsByRowSet = Stream.generate(BitSet::new).limit(y.rowSets().count()).toList();
    counts = new DMatrixRMaj(y.rowSets().count(), y.columnSets().count());
    y.forEach(
        (i, j, value) -> {
          counts.add(y.rowSets().setOf(i), y.columnSets().setOf(j), 1);
          rowsByColumnSet.get(y.columnSets().setOf(j)).set(i);
          columnsByRowSet.get(y.rowSets().setOf(i)).set(j);
        });
  }

  int[] rows(Term term) {
    return seen(Scope.ofRows(term, y), Scope.ofColumns(term, y), rowsByColumnSet);
  }

  int[] columns(Term term) {
    return seen(Scope.ofColumns(term, y), Scope.ofRows(term, y), columnsByRowSet);
  }

  /** Returns the largest singular value of unit noise on a module; positive even if it is empty. */
  double noiseEdge(Term module) {
    return Math.max(1, Spectra.noiseEdge(rows(module).length, columns(module).length, 1));
  }

  /** Returns about that of unit noise on the module's observed cells, with zero in its holes. */
  double observedNoiseEdge(Term module) {
    BitSet across = Scope.ofColumns(module, y).sets();
    double observed =
        Scope.ofRows(module, y).sets().stream()
            .mapToDouble(r -> across.stream().mapToDouble(c -> counts.get(r, c)).sum())
            .sum();
    return noiseEdge(module)
        * (observed == 0 ? 1 : Math.sqrt(observed / rows(module).length / columns(module).length));
  }

  private static int[] seen(Scope side, Scope across, List<BitSet> bySet) {
    BitSet any = new BitSet();
    across.sets().stream().forEach(set -> any.or(bySet.get(set)));
    return Arrays.stream(side.indices()).filter(any::get).toArray();
  }
}
