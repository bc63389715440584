package org.rankwise.problem;

import org.rankwise.model.Term;
import org.rankwise.prior.Prior;

/**
 * A term as the engines see it: design times M, in working units.
 *
 * @param units how the predictors were centred and scaled
 * @param unit the size of an entry of M, or of a loading, that would explain the data's spread
 * @param rankLimit the highest rank that M can usefully have
 */
public record WorkingTerm(
    Term source, Prior prior, Design design, ColumnUnits units, double unit, int rankLimit) {
  /** Returns the term's name. */
  public String name() {
    return source.name();
  }

  /** Returns the log of the prior's fixed scale, or of the centre of a learned one. */
  public double logScaleCentre() {
    return Math.log(prior.scale().isLearned() ? unit : prior.scale().value());
  }
}
