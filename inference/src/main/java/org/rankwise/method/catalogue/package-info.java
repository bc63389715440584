/** The list of methods, and what each one means for a model. */
@NullMarked
package org.rankwise.method.catalogue;

import org.jspecify.annotations.NullMarked;
