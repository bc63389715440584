/** Internal: the arithmetic of split-chain diagnostics. */
@NullMarked
package org.rankwise.diagnostics.split;

import org.jspecify.annotations.NullMarked;
