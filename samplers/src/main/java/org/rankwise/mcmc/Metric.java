package org.rankwise.mcmc;

/** The preconditioning that a gradient sampler learns during warm-up. */
public enum Metric {
  /** None. */
  IDENTITY,
  /** A scale for each parameter. */
  DIAGONAL,
  /** A full covariance, at a cost per step that is quadratic in the number of parameters. */
  DENSE
}
