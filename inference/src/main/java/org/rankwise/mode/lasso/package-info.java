/** Internal: the blocks that penalised regressions are built from. */
@NullMarked
package org.rankwise.mode.lasso;

import org.jspecify.annotations.NullMarked;
