/** Internal: the recipes that shrink the modules of a linked table to the edge of its noise. */
@NullMarked
package org.rankwise.recipe.linked;

import org.jspecify.annotations.NullMarked;
