package org.rankwise.result;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.model.Model;

/**
 * One value of a model's parameters: each term's factors, in order, and the noise variance of each
 * column within each row set.
 */
public record Draw(List<Factors> terms, double[] variances) {
  /** Returns the noise variance at a cell of the fitted table. */
  public double variance(Table table, int row, int column) {
    return variances[table.rowSets().setOf(row) * table.columns() + column];
  }

  /** Returns the number of values held. */
  public long size() {
    return variances.length + terms.stream().mapToLong(Factors::size).sum();
  }

  /** Returns this draw without the row factors of the low-rank terms, sharing all else. */
  public Draw withoutRowFactors(Model model) {
    List<Factors> light = new ArrayList<>(terms);
    for (int t = 0; t < light.size(); t++) {
      if (model.terms().get(t).kind().hasRowFactors()) {
        DMatrixRMaj right = terms.get(t).right();
        light.set(t, new Factors(new DMatrixRMaj(0, right.numCols), right));
      }
    }
    return new Draw(List.copyOf(light), variances);
  }
}
