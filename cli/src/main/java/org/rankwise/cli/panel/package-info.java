/** The command panel. */
@NullMarked
package org.rankwise.cli.panel;

import org.jspecify.annotations.NullMarked;
