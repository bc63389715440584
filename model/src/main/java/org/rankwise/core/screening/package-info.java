/** Data screening: what is suspect in a table before a fit, and in its fills afterwards. */
@NullMarked
package org.rankwise.core.screening;

import org.jspecify.annotations.NullMarked;
