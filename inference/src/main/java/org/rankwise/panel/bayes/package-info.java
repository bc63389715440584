/**
 * Internal: the Bayesian panel model, with two-way effects, factors and serially correlated noise,
 * and its Gibbs sampler.
 */
@NullMarked
package org.rankwise.panel.bayes;

import org.jspecify.annotations.NullMarked;
