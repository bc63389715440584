/** Writing a fit's results. */
@NullMarked
package org.rankwise.output;

import org.jspecify.annotations.NullMarked;
