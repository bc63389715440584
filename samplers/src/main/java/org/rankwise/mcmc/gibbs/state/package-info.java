/** Internal: one Gibbs chain's values: its terms, their sides and the augmented cells. */
@NullMarked
package org.rankwise.mcmc.gibbs.state;

import org.jspecify.annotations.NullMarked;
