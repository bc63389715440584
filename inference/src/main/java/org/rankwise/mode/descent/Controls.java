package org.rankwise.mode.descent;

import org.rankwise.mode.lasso.Accuracy;

/**
 * The MAP engine's settings: its stopping rule, its progress listener and how it takes SVDs.
 *
 * @param fullDecompositions whether each threshold takes a full SVD: the baseline of benchmarks
 */
public record Controls(Accuracy accuracy, boolean fullDecompositions) {}
