package org.rankwise.recipe;

/** How a recipe chooses its rank, or its lambda, unless the user fixes it. */
enum Choice {
  /** The recipe has no such setting. */
  NONE,
  /** By a formula or an information criterion. */
  RULE,
  /** By cross-validation. */
  VALIDATED
}
