/** Internal: the term X H Z' of row and column covariates, in the form that the MAP engine fits. */
@NullMarked
package org.rankwise.recipe.twostep;

import org.jspecify.annotations.NullMarked;
