/** Fits saved in one file, to predict from later. */
@NullMarked
package org.rankwise.saved;

import org.jspecify.annotations.NullMarked;
