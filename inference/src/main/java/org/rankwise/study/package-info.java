/** Simulation studies: settings by methods by metrics, seeded and run in parallel. */
@NullMarked
package org.rankwise.study;

import org.jspecify.annotations.NullMarked;
