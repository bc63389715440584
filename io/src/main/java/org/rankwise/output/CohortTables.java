package org.rankwise.output;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.input.cohort.CohortData;
import org.rankwise.input.tables.Margins;
import org.rankwise.model.Term;

/** Writes the tables of a regression in cohorts, with the rows in the order of the input. */
public record CohortTables(Fit fit, CohortData data, FitTables tables) {
  /** Some estimates' rows, in any order and under any names. */
  private record Rows(Estimates whole, List<String> rowNames, List<Integer> places)
      implements Estimates {
    @Override
    public List<String> columnNames() {
      return whole.columnNames();
    }

    @Override
    public DMatrixRMaj mean() {
      return Matrices.rows(whole.mean(), places.stream().mapToInt(Integer::intValue).toArray());
    }

    @Override
    public Summary summary(int row, int column, double level) {
      return whole.summary(places.get(row), column, level);
    }
  }

  /**
   * Writes the shared coefficients, and what each cohort adds to them in rows like "north:dose".
   */
  public void coefficients() {
    tables.coefficients(
        fit.model().terms().stream()
            .filter(term -> !term.kind().hasRowFactors())
            .map(this::labelled)
            .toList());
  }

  /** Writes the missing cells and the completed table. */
  public void imputations(Margins margins) {
    Table y = data.inFileOrder(data.y());
    tables.imputations(
        y,
        new Rows(fit.imputed(), y.rowNames(), data.places()),
        margins,
        FitTables.IMPUTED,
        FitTables.COMPLETED);
  }

  private Estimates labelled(Term term) {
    Estimates matrix = fit.term(term.name());
    String prefix = term.actsEverywhere() ? "" : String.join("+", term.rowSets()) + ":";
    return new Rows(
        matrix,
        matrix.rowNames().stream().map(name -> prefix + name).toList(),
        IntStream.range(0, matrix.rowNames().size()).boxed().toList());
  }
}
