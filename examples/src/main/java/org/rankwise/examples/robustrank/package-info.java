/** The studies of outliers, rank selection, subspace screening and varying coefficients. */
@NullMarked
package org.rankwise.examples.robustrank;

import org.jspecify.annotations.NullMarked;
