package org.rankwise.core.problem;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.model.Term;
import org.rankwise.prior.Prior;

/**
 * A term as the engines see it: design times M, in working units.
 *
 * @param units how the predictors were centred and scaled
 * @param unit the size of an entry of M, or of a loading, that would explain the data's spread
 * @param rows the term's rows; a design with predictors is zero outside them
 */
public record WorkingTerm(
    Term source,
    Prior prior,
    DesignMatrix design,
    ColumnUnits units,
    double unit,
    Scope rows,
    Scope columns) {
  /** Returns the number of rows of M that can be non-zero. */
  public int freeRows() {
    return design.isIdentity() ? rows.size() : design.width();
  }

  /**
   * Returns the highest useful rank. A low-rank term of full rank could not be told from the noise.
   */
  public int rankLimit() {
    return Math.min(freeRows(), columns.size()) - (design.isIdentity() ? 1 : 0);
  }

  /** Returns the right side of row effects: constant across a row in the original units. */
  public DMatrixRMaj rowEffectLoadings(ColumnUnits responses) {
    double[] scale = responses.scale();
    double typical = Arrays.stream(scale).average().orElseThrow();
    return columns.mask(
        DMatrixRMaj.wrap(
            scale.length, 1, Arrays.stream(scale).map(own -> typical / own).toArray()));
  }

  /** Tells whether the term acts on the whole table. */
  public boolean isWhole() {
    return rows.isWhole() && columns.isWhole();
  }

  /** Returns the term's name. */
  public String name() {
    return source.name();
  }

  /** Returns the log of the prior's fixed scale, or of the centre of a learned one. */
  public double logScaleCentre() {
    return Math.log(prior.scale().isLearned() ? unit : prior.scale().value());
  }
}
