package org.rankwise.spillover.equations;

/** The ways to estimate a mean outcome under a policy. */
public enum Estimator {
  WEIGHTING,
  REGRESSION,
  DOUBLY_ROBUST,
  MULTIPLY_ROBUST
}
