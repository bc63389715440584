/** Priors on a term's matrix, and the capabilities through which engines use them. */
@NullMarked
package org.rankwise.prior;

import org.jspecify.annotations.NullMarked;
