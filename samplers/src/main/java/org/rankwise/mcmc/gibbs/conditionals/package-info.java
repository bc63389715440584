/** Internal: conditional distributions and steps that know nothing of a chain. */
@NullMarked
package org.rankwise.mcmc.gibbs.conditionals;

import org.jspecify.annotations.NullMarked;
