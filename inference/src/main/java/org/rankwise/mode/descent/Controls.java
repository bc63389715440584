package org.rankwise.mode.descent;

import org.rankwise.mode.lasso.Accuracy;

/**
 * When a descent stops, and who hears of it.
 *
 * @param fullDecompositions whether each threshold takes a full SVD: the baseline of benchmarks
 */
public record Controls(Accuracy accuracy, boolean fullDecompositions) {}
