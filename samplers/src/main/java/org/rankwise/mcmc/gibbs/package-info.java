/** Internal: the Gibbs sampler for models, as blocks that each leave the posterior invariant. */
@NullMarked
package org.rankwise.mcmc.gibbs;

import org.jspecify.annotations.NullMarked;
