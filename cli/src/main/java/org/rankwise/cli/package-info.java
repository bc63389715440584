/** The commands. */
@NullMarked
package org.rankwise.cli;

import org.jspecify.annotations.NullMarked;
