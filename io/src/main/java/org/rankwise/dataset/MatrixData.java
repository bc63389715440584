package org.rankwise.dataset;

import java.util.Optional;
import org.rankwise.data.Table;

/** A table of numbers with holes, from a matrix or from a list of cells. */
public interface MatrixData extends Dataset {
  /** Returns the table. Rows and columns that the file does not name are named 1, 2, ... */
  Table table();

  /** Returns the limits of the censored cells, if there are any. */
  Optional<Censoring> censoring();
}
