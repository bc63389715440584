/** Posterior modes, which are the penalised estimators. */
@NullMarked
package org.rankwise.mode;

import org.jspecify.annotations.NullMarked;
