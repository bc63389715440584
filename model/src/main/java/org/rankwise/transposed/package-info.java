/** Tables and fits with their rows and columns exchanged. */
@NullMarked
package org.rankwise.transposed;

import org.jspecify.annotations.NullMarked;
