/** Internal: seeded random streams and the parallel loop that keeps them apart. */
@NullMarked
package org.rankwise.core.random;

import org.jspecify.annotations.NullMarked;
