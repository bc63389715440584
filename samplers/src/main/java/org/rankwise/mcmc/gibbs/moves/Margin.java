package org.rankwise.mcmc.gibbs.moves;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.CompressedCells;
import org.rankwise.core.problem.Scope;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * The rows or the columns of the table. A draw of the columns is a draw of the rows of the
 * transposed table, so code that takes a margin speaks of rows for both.
 */
enum Margin {
  ROWS,
  COLUMNS;

  CompressedCells lines(GibbsState state) {
    return this == ROWS ? state.cells.byRow() : state.cells.byColumn();
  }

  Scope scope(TermState term) {
    return this == ROWS ? term.term.rows() : term.term.columns();
  }

  /** Returns the term's factor that has a row for each index of this margin. */
  DMatrixRMaj own(TermState term) {
    return this == ROWS ? term.features() : term.right;
  }

  /** Returns the term's other factor. */
  DMatrixRMaj opposite(TermState term) {
    return this == ROWS ? term.right : term.features();
  }

  int varianceIndex(Cells cells, int index, int other) {
    return this == ROWS ? cells.varianceIndex(index, other) : cells.varianceIndex(other, index);
  }
}
