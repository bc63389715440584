package org.rankwise.prior;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The prior of one side W of a factorisation, which has a column for each factor. Given the
 * parameters, its entries are independent normal. The {@link FactorPrior}'s scales then multiply
 * each column, its mean included. Implementations are immutable.
 *
 * <p>A side has a row for each row or column of the table, or for each covariate or group of the
 * term's design. An entry's {@code values} are those of the {@link #parameters} that apply to it,
 * in the order in which they are declared.
 */
public interface SidePrior {
  /** Declares what is learned. */
  default List<Parameter> parameters() {
    return List.of();
  }

  /** Returns the mean of an entry in this row. */
  default double mean(int row, double[] values) {
    return 0;
  }

  /** Returns the inverse variance of an entry in this row. */
  default double precision(int row, double[] values) {
    return 1;
  }

  /**
   * Moves the parameters given the entries, leaving their conditional law invariant. Only Gibbs
   * calls it. The default, slice sampling, is always right; a conjugate draw can be faster.
   */
  default void move(State state, UniformRandomProvider random) {
    parameters().forEach(parameter -> state.slice(parameter.name()));
  }

  /**
   * One chain's side, as {@link #move} sees it.
   *
   * <p>Not for users to implement: a later release may add methods.
   */
  interface State {
    /** Returns the rows on which the term acts. */
    int[] rows();

    /** Returns the number of factors. */
    int factors();

    /** Returns an entry of W. */
    double entry(int row, int factor);

    /** Returns the numbers of a parameter that apply to an entry. */
    double[] get(String parameter, int row, int factor);

    /** Replaces those numbers. */
    void set(String parameter, int row, int factor, double... numbers);

    /** Moves every number of a parameter by slice sampling. */
    void slice(String parameter);
  }

  /**
   * A regression's predictor side, whose rows each have a scale for all factors. The density of a
   * log scale is the law's to a power, which is log-uniform from 1 to 16. Gibbs draws each scale
   * with its row integrated out, and no other engine runs it.
   */
  interface RowScaled extends SidePrior {
    /** Returns the heaviest-tailed law of a scale. */
    ScaleLaw law();
  }

  /**
   * A regression's response side, whose columns are N(0, K^kappa), where kappa is N(1, 1) and K is
   * the covariance of the least-squares residuals, regularised and scaled to determinant 1. K is
   * the identity where those residuals cannot be used. For Gibbs only.
   */
  interface LikeResiduals extends SidePrior {}
}
