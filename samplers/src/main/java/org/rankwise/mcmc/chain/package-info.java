/** Internal: running chains side by side until the stopping rule is met. */
@NullMarked
package org.rankwise.mcmc.chain;

import org.jspecify.annotations.NullMarked;
