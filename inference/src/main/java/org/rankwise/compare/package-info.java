/** Cross-validated comparison of regression methods. */
@NullMarked
package org.rankwise.compare;

import org.jspecify.annotations.NullMarked;
