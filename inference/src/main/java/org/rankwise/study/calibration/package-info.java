/**
 * Internal: the parts of simulation-based calibration: ranking a truth among draws, and the law of
 * the ranks.
 */
@NullMarked
package org.rankwise.study.calibration;

import org.jspecify.annotations.NullMarked;
