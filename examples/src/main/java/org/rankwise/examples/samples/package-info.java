/** The programs that simulate the manual's sample data. */
@NullMarked
package org.rankwise.examples.samples;

import org.jspecify.annotations.NullMarked;
