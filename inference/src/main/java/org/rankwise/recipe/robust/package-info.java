/** Internal: reduced-rank regression with a sparse shift at the outliers. */
@NullMarked
package org.rankwise.recipe.robust;

import org.jspecify.annotations.NullMarked;
