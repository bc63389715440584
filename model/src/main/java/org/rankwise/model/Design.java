package org.rankwise.model;

import java.util.List;
import org.rankwise.data.Table;

/**
 * What is known about the rows, or the columns, of a table: one side of a term R M C'. Take one
 * from {@link Designs}, or implement {@link Covariates} or {@link Grouping}. Implementations are
 * immutable.
 */
public sealed interface Design {
  /** Numbers that describe each row or column. They have no holes. */
  @FunctionalInterface
  non-sealed interface Covariates extends Design {
    /** Returns a table with one row for each of these ids, in order. New rows come here too. */
    Table values(List<String> ids);
  }

  /** A label for each row or column. Those with one label share their part of M. */
  @FunctionalInterface
  non-sealed interface Grouping extends Design {
    /** Returns the label of each of these ids, in order. New rows come here too. */
    List<String> labels(List<String> ids);
  }

  /** Tells whether this is {@link Designs#identity}. */
  default boolean isIdentity() {
    return equals(Designs.identity());
  }

  /** Tells whether this is {@link Designs#ones}. */
  default boolean isOnes() {
    return equals(Designs.ones());
  }
}
