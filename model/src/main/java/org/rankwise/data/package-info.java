/** Tables with names and holes. */
@NullMarked
package org.rankwise.data;

import org.jspecify.annotations.NullMarked;
