/** Internal: positive semi-definite matrices, and the projections on them. */
@NullMarked
package org.rankwise.numerics.definite;

import org.jspecify.annotations.NullMarked;
