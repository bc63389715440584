package org.rankwise.mcmc.kernel;

import java.util.OptionalDouble;

/**
 * What warm-up aims for.
 *
 * @param stiffness see {@link StepSizeTuner}
 * @param fixedStep a leapfrog step size that is not to be adapted
 * @param adaptMetric false keeps the identity metric
 */
public record Tuning(
    double targetAcceptance,
    double stiffness,
    OptionalDouble fixedStep,
    boolean adaptMetric,
    boolean denseMetric) {}
