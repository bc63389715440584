/** Internal: cross-validation along a path of fits. */
@NullMarked
package org.rankwise.tuning;

import org.jspecify.annotations.NullMarked;
