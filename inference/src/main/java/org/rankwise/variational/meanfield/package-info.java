/** Internal: mean-field variational Bayes as coordinate ascent over rank-one components. */
@NullMarked
package org.rankwise.variational.meanfield;

import org.jspecify.annotations.NullMarked;
