/** Internal: argument checks with messages fit for users. */
@NullMarked
package org.rankwise.check;

import org.jspecify.annotations.NullMarked;
