package org.rankwise.core.family;

import org.rankwise.data.Table;

/**
 * A prior that depends on how often each column is observed. It holds no data until it is placed
 * {@link #on} a table. The results are priors, which this package cannot name.
 */
public interface CountDependent {
  /** Returns the prior for these responses. */
  Object on(Table y);

  /** Returns the prior with normal sides that stands in under an engine that has no others. */
  Object plain();

  /** Returns the number of observations in each column. */
  static int[] counts(Table y) {
    int[] counts = new int[y.columns()];
    y.forEach((i, j, value) -> counts[j]++);
    return counts;
  }
}
