/** Internal: the arithmetic of split-chain diagnostics. */
@NullMarked
package org.rankwise.halves;

import org.jspecify.annotations.NullMarked;
