/** Internal: low-rank penalties that are tuned on held-out cells. */
@NullMarked
package org.rankwise.recipe.completion;

import org.jspecify.annotations.NullMarked;
