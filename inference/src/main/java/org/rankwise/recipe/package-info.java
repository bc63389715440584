/** Named point estimators: each is a choice of priors and a tuning rule, run by the MAP engine. */
@NullMarked
package org.rankwise.recipe;

import org.jspecify.annotations.NullMarked;
