/** The studies of Mai and Alquier's quasi-Bayesian reduced-rank regression. */
@NullMarked
package org.rankwise.examples.quasibayes;

import org.jspecify.annotations.NullMarked;
