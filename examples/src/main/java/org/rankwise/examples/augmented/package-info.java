/** The studies of Wang and Lock's multiple augmented reduced rank regression. */
@NullMarked
package org.rankwise.examples.augmented;

import org.jspecify.annotations.NullMarked;
