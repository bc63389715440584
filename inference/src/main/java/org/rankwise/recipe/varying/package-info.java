/** Internal: sparse reduced-rank regression whose effects are curves in an index. */
@NullMarked
package org.rankwise.recipe.varying;

import org.jspecify.annotations.NullMarked;
