package org.rankwise.core.family;

import java.util.function.IntToDoubleFunction;

/** A side prior whose entry (i, k) is N(z_i beta_k, 1), for slopes beta that are N(0, 1). */
public interface LinearMeans {
  /** Returns z for each row of the side. */
  IntToDoubleFunction covariate();
}
