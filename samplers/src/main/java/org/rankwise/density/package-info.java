/** Log densities for the gradient samplers, and a check of their gradients. */
@NullMarked
package org.rankwise.density;

import org.jspecify.annotations.NullMarked;
