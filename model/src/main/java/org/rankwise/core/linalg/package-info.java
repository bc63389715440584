/** Internal: dense linear algebra on OpenBLAS or in pure Java. */
@NullMarked
package org.rankwise.core.linalg;

import org.jspecify.annotations.NullMarked;
