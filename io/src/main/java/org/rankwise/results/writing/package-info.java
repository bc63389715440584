/** Puts the files of a table fit together, for Results and the command line alike. */
@NullMarked
package org.rankwise.results.writing;

import org.jspecify.annotations.NullMarked;
