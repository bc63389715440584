/**
 * Internal: what every recipe shares in one run: its options, its terms, its data and its record.
 */
@NullMarked
package org.rankwise.recipe.support;

import org.jspecify.annotations.NullMarked;
