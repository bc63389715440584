/** The command spillover. */
@NullMarked
package org.rankwise.cli.spillover;

import org.jspecify.annotations.NullMarked;
