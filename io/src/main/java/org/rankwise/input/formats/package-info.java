/** From a file's bytes to a header and lines of fields, whatever its format. */
@NullMarked
package org.rankwise.input.formats;

import org.jspecify.annotations.NullMarked;
