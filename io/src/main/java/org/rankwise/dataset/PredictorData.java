package org.rankwise.dataset;

import org.rankwise.data.Table;

/** Predictors, in which each column of categories has become indicators of 0 and 1. */
public interface PredictorData extends Dataset {
  /** Returns the predictors. */
  Table table();

  /** Returns the encoding with which to read further rows. */
  PredictorEncoding encoding();
}
