/** How names and numbers are spelled in the files that we write. */
@NullMarked
package org.rankwise.output.text;

import org.jspecify.annotations.NullMarked;
