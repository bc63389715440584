/** Tables and fits with their rows and columns exchanged. */
@NullMarked
package org.rankwise.core.transposed;

import org.jspecify.annotations.NullMarked;
