/** Internal: the recipes that select predictors by the group lasso. */
@NullMarked
package org.rankwise.recipe.rowsparse;

import org.jspecify.annotations.NullMarked;
