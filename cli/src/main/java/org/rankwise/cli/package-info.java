/** The entry point, the help, and the commands that take one class. */
@NullMarked
package org.rankwise.cli;

import org.jspecify.annotations.NullMarked;
