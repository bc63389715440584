package org.rankwise.model;

/**
 * How the data are prepared for fitting. Priors apply to the prepared data, and results always come
 * back in the original units. Columns are centred only if the model has an intercept, and responses
 * are changed only under a location-scale likelihood.
 */
public enum Scaling {
  /** Each predictor and each response is centred and divided by its spread. */
  STANDARDIZE,
  /** Columns are centred and keep their units. Learned scales follow the data's overall spread. */
  CENTER,
  /**
   * As {@link #CENTER}, and each set of a linked table is scaled to give its blocks unit spread.
   */
  BLOCKS,
  /** The data are used as given and no prior looks at them, as calibration studies need. */
  NONE
}
