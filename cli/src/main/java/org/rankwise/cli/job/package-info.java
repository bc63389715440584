/** From a command's findings to its folder of results, its messages and its exit status. */
@NullMarked
package org.rankwise.cli.job;

import org.jspecify.annotations.NullMarked;
