/** Models as objects: data, a likelihood, and a sum of terms that each have a prior. */
@NullMarked
package org.rankwise.model;

import org.jspecify.annotations.NullMarked;
