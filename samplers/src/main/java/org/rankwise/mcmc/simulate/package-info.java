/**
 * Internal: parameters drawn from a model's prior and data drawn given them, by code apart from the
 * samplers.
 */
@NullMarked
package org.rankwise.mcmc.simulate;

import org.jspecify.annotations.NullMarked;
