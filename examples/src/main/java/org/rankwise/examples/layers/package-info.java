/** The simulation studies of the four layered regressions. */
@NullMarked
package org.rankwise.examples.layers;

import org.jspecify.annotations.NullMarked;
