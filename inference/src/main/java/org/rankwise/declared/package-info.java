/** Internal: a recipe's prepared data, declared as a model for the MAP engine. */
@NullMarked
package org.rankwise.declared;

import org.jspecify.annotations.NullMarked;
