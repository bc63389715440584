/** Speed and memory, measured as ratios within one run. */
@NullMarked
package org.rankwise.benchmarks;

import org.jspecify.annotations.NullMarked;
