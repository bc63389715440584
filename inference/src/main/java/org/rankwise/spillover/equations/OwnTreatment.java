package org.rankwise.spillover.equations;

/** What a mean outcome assumes of a unit's own treatment, while the others follow the policy. */
public enum OwnTreatment {
  UNTREATED,
  TREATED,
  /** The unit follows the policy too. */
  POLICY;

  boolean admits(int treated) {
    return this == POLICY || (this == TREATED) == (treated == 1);
  }
}
