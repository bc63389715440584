/** The studies of Lock's Empirical Bayes Linked Matrix Decomposition. */
@NullMarked
package org.rankwise.examples.linked;

import org.jspecify.annotations.NullMarked;
