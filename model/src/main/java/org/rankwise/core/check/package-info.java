/** Internal: argument checks, and the wording of messages for users. */
@NullMarked
package org.rankwise.core.check;

import org.jspecify.annotations.NullMarked;
