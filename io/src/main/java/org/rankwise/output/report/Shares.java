package org.rankwise.output.report;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.Scope;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.model.Term;

/** The share of each block's variance that each term accounts for. */
final class Shares {
  private Shares() {}

  /** Takes the ranks from {@code fit}, and the shares from {@code few} of its draws. */
  static Section of(Fit fit, Fit few) {
    Table y = fit.model().responses();
    List<Term> terms =
        Structure.ranked(fit).stream().filter(term -> fit.rank(term.name()) > 0).toList();
    List<String> names = terms.stream().map(Shown::term).toList();
    int sets = y.columnSets().count();
    List<String> blocks =
        IntStream.range(0, y.rowSets().count() * sets)
            .mapToObj(b -> Shown.block(y, b / sets, b % sets))
            .toList();
    DMatrixRMaj percent = new DMatrixRMaj(terms.size(), blocks.size());
    for (int t = 0; t < terms.size(); t++) {
      double[] shares = few.varianceShares(terms.get(t).name()).mean().data;
      Scope rows = Scope.ofRows(terms.get(t), y);
      Scope columns = Scope.ofColumns(terms.get(t), y);
      for (int b = 0; b < blocks.size(); b++) {
        percent.set(
            t, b, rows.has(b / sets) && columns.has(b % sets) ? 100 * shares[b] : Double.NaN);
      }
    }
    List<Chart> charts =
        terms.isEmpty()
            ? List.of()
            : List.of(
                new HeatMap(
                    blocks.size() > 1
                        ? "% of each block's variance, by module"
                        : "% of the variance, by term",
                    names,
                    blocks.size() > 1 ? blocks : List.of("all cells"),
                    percent));
    return new Section(
        "Variance",
        "Each term's mean square as a share of that of the data, both less their row and column levels. Columns count in their own units, and terms of rank 0 are left out. Correlated terms can add up to more or less than they explain together.",
        charts);
  }
}
