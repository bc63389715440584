/** Likelihoods, and the capabilities through which engines use them. */
@NullMarked
package org.rankwise.likelihood;

import org.jspecify.annotations.NullMarked;
