/**
 * Internal: the run layer. A sampler is a Target with Chains, and Run gives it the stopping rule,
 * checkpoints, sinks, cancelling and hosting.
 */
@NullMarked
package org.rankwise.mcmc.chain;

import org.jspecify.annotations.NullMarked;
