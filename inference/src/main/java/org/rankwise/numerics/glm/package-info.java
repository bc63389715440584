/**
 * Internal: logistic regression of treatments and of holes, for the probabilities that weighting
 * needs.
 */
@NullMarked
package org.rankwise.numerics.glm;

import org.jspecify.annotations.NullMarked;
