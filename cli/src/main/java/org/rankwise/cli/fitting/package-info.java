/** What regress, complete and decompose share: from options and a model to a fit and its files. */
@NullMarked
package org.rankwise.cli.fitting;

import org.jspecify.annotations.NullMarked;
