/** Short programs to copy. */
@NullMarked
package org.rankwise.examples;

import org.jspecify.annotations.NullMarked;
