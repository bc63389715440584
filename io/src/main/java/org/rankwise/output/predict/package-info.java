/** Internal: what users ask of a fit, as files of predictions and of imputations. */
@NullMarked
package org.rankwise.output.predict;

import org.jspecify.annotations.NullMarked;
