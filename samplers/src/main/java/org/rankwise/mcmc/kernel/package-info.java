/**
 * Internal: Markov transitions that know a log density and nothing of models, and their warm-up.
 */
@NullMarked
package org.rankwise.mcmc.kernel;

import org.jspecify.annotations.NullMarked;
