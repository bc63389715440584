/** The options that several commands share, each declared once, and the checks of their values. */
@NullMarked
package org.rankwise.cli.options;

import org.jspecify.annotations.NullMarked;
