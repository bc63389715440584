/** Internal: estimates of a panel's untreated outcomes, and what they share. */
@NullMarked
package org.rankwise.panel.counterfactual;

import org.jspecify.annotations.NullMarked;
