/** Internal: cross-validation along a path of fits. */
@NullMarked
package org.rankwise.mode.tuning;

import org.jspecify.annotations.NullMarked;
