/** Internal: saving a run's state and putting it back. */
@NullMarked
package org.rankwise.mcmc.checkpoint;

import org.jspecify.annotations.NullMarked;
