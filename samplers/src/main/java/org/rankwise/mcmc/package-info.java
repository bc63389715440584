/** Markov chain Monte Carlo: Gibbs, NUTS, MALA and LMC, on models or on your own targets. */
@NullMarked
package org.rankwise.mcmc;

import org.jspecify.annotations.NullMarked;
