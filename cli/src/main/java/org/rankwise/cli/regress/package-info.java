/** The command regress. */
@NullMarked
package org.rankwise.cli.regress;

import org.jspecify.annotations.NullMarked;
