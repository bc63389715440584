/** Internal: coefficient matrices built from sparse rank-one layers, in working units. */
@NullMarked
package org.rankwise.recipe.layered;

import org.jspecify.annotations.NullMarked;
