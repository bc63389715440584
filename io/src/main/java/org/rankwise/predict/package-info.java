/** Internal: what users ask of a fit, as files of predictions and of imputations. */
@NullMarked
package org.rankwise.predict;

import org.jspecify.annotations.NullMarked;
