/** Internal: the blocks that penalised regressions are built from. */
@NullMarked
package org.rankwise.penalised;

import org.jspecify.annotations.NullMarked;
