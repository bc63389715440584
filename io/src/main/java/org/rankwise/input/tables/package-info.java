/** Internal: from a grid of fields to a matrix, predictors, a panel or linked blocks. */
@NullMarked
package org.rankwise.input.tables;

import org.jspecify.annotations.NullMarked;
