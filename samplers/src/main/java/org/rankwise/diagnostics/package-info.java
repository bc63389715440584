/** Convergence diagnostics of Markov chains. */
@NullMarked
package org.rankwise.diagnostics;

import org.jspecify.annotations.NullMarked;
