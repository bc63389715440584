/** Internal: a model's posterior as one differentiable density. */
@NullMarked
package org.rankwise.mcmc.gradient;

import org.jspecify.annotations.NullMarked;
