/** Internal: the parts of the ratings model's sweep that work on a table held in blocks. */
@NullMarked
package org.rankwise.mcmc.gibbs.ratings;

import org.jspecify.annotations.NullMarked;
