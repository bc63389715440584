/** What the studies share: random matrices, and scores against a known truth. */
@NullMarked
package org.rankwise.examples.simulation;

import org.jspecify.annotations.NullMarked;
