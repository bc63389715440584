/** Internal: smaller problems with the same nuclear-norm solution. */
@NullMarked
package org.rankwise.recipe.nuclear;

import org.jspecify.annotations.NullMarked;
