package org.rankwise.dataset;

import java.util.Optional;
import org.rankwise.data.Table;

/** Predictors and responses with the same rows in the same order. */
public interface RegressionData extends Dataset {
  /** Returns the predictors, with categories as indicators. */
  Table x();

  /** Returns the responses. */
  Table y();

  /** Returns the limits of the censored responses, if there are any. */
  Optional<Censoring> censoring();

  /** Returns the encoding with which to read the predictors of further rows. */
  PredictorEncoding encoding();
}
