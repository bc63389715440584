/** Internal: fits held as draws of factors, and the summaries worked out from them. */
@NullMarked
package org.rankwise.core.draws;

import org.jspecify.annotations.NullMarked;
