package org.rankwise.descent;

import org.rankwise.fit.Progress;

/**
 * When a descent stops, and who hears of it.
 *
 * @param fullDecompositions whether each threshold takes a full SVD: the baseline of benchmarks
 */
public record Controls(
    double tolerance, int maxIterations, Progress progress, boolean fullDecompositions) {}
