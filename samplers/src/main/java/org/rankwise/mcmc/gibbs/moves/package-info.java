/** Internal: the moves of a Gibbs sweep, each of which says what it needs. */
@NullMarked
package org.rankwise.mcmc.gibbs.moves;

import org.jspecify.annotations.NullMarked;
