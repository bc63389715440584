/** Variational Bayes: fast approximate posteriors for models with normal priors. */
@NullMarked
package org.rankwise.variational;

import org.jspecify.annotations.NullMarked;
