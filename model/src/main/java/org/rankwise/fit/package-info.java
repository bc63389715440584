/** What every engine returns: estimates and predictions, with their uncertainty. */
@NullMarked
package org.rankwise.fit;

import org.jspecify.annotations.NullMarked;
