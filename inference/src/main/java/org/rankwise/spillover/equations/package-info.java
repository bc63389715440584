/**
 * Internal: estimating equations for treatment effects within clusters whose confounders may be
 * missing. An estimate's influence has an entry for each cluster and then one for the prior on each
 * confounder's tilt; its sum of squares is the sandwich variance.
 */
@NullMarked
package org.rankwise.spillover.equations;

import org.jspecify.annotations.NullMarked;
