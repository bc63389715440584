/** Internal: the names and parameters by which the built-in likelihoods and priors are known. */
@NullMarked
package org.rankwise.core.family;

import org.jspecify.annotations.NullMarked;
