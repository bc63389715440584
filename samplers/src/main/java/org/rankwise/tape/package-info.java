/** Internal: saving a run's state and putting it back. */
@NullMarked
package org.rankwise.tape;

import org.jspecify.annotations.NullMarked;
