package org.rankwise.likelihood;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.data.Table;

/**
 * A likelihood that differs from cell to cell of the fitted table, such as by its trials or its
 * detection limits. It refines a {@link #base}, which sets the noise and the link, owns any learned
 * parameters, and is the likelihood of new rows.
 */
public interface CellLikelihood extends Likelihood {
  /** Returns the likelihood that is refined. It may differ by column. */
  Likelihood base();

  /**
   * Returns the likelihood of one cell. It has a link if the base has. Under a location-scale base
   * its density is evaluated on rescaled data, so it must use no constant in the responses' units.
   *
   * @param own the column's base likelihood, at the current values of its parameters
   * @param observed the cell's observation, or NaN for a new observation of it
   */
  Likelihood ofCell(Likelihood own, int row, int column, double observed);

  /**
   * Tells whether an observation is the cell's value itself. If not, the cell is imputed like a
   * hole, by the {@link #sample} and {@link #expectation} of its likelihood.
   */
  default boolean isExact(int row, int column, double observed) {
    return true;
  }

  /** Returns the observation that a simulated value would leave in a cell. */
  default double recorded(int row, int column, double value) {
    return value;
  }

  /** Refuses a table that this was not made for. */
  default void requireSuits(Table responses) {}

  @Override
  default Likelihood ofColumn(int column) {
    return base().ofColumn(column);
  }

  @Override
  default List<Likelihood> columns() {
    return base().columns();
  }

  @Override
  default Noise noise() {
    return base().noise();
  }

  @Override
  default double logDensity(double observed, double mean, double variance) {
    return base().logDensity(observed, mean, variance);
  }

  @Override
  default double sample(double mean, double variance, UniformRandomProvider random) {
    return base().sample(mean, variance, random);
  }

  @Override
  default double expectation(double mean) {
    return base().expectation(mean);
  }

  @Override
  default boolean isLocationScale() {
    return base().isLocationScale();
  }
}
