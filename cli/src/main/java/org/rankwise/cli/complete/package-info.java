/** The command complete. */
@NullMarked
package org.rankwise.cli.complete;

import org.jspecify.annotations.NullMarked;
