/** Internal: dense linear algebra on OpenBLAS or in pure Java. */
@NullMarked
package org.rankwise.linalg;

import org.jspecify.annotations.NullMarked;
