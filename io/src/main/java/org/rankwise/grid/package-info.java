/** From a file's bytes to a header and lines of fields, whatever its format. */
@NullMarked
package org.rankwise.grid;

import org.jspecify.annotations.NullMarked;
