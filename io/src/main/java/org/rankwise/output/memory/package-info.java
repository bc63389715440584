/** What a job needs of the Java heap. */
@NullMarked
package org.rankwise.output.memory;

import org.jspecify.annotations.NullMarked;
