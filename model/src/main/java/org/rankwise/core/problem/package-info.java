/** Internal: a model prepared for the engines, in the units in which it is fitted. */
@NullMarked
package org.rankwise.core.problem;

import org.jspecify.annotations.NullMarked;
