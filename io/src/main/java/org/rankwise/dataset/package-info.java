/** What {@code InputFile} finds in files. */
@NullMarked
package org.rankwise.dataset;

import org.jspecify.annotations.NullMarked;
