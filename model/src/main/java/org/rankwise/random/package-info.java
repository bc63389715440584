/** Internal: seeded random streams and the parallel loop that keeps them apart. */
@NullMarked
package org.rankwise.random;

import org.jspecify.annotations.NullMarked;
