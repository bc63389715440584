/** The studies of sparse reduced-rank regression. */
@NullMarked
package org.rankwise.examples.sparse;

import org.jspecify.annotations.NullMarked;
