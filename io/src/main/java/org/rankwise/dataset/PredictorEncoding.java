package org.rankwise.dataset;

import java.util.List;

/**
 * How a file's columns became predictors: which were categories, with which levels and baseline. It
 * lets new rows be read alike, and can be saved with a fit. Immutable.
 *
 * <p>Not for users to implement: a later release may add methods.
 */
public interface PredictorEncoding {
  /** Returns the predictors' names, in order. An indicator's is like {@code site=south}. */
  List<String> predictorNames();
}
