/** Internal: sorting the rows of a regression into cohorts, and back. */
@NullMarked
package org.rankwise.input.cohort;

import org.jspecify.annotations.NullMarked;
