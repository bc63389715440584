/** The command similarity. */
@NullMarked
package org.rankwise.cli.similarity;

import org.jspecify.annotations.NullMarked;
