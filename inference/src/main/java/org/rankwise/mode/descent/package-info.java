/** Internal: accelerated block proximal descent on the observed cells. */
@NullMarked
package org.rankwise.mode.descent;

import org.jspecify.annotations.NullMarked;
