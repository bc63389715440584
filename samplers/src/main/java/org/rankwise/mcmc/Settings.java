package org.rankwise.mcmc;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.rankwise.fit.Fit;
import org.rankwise.mcmc.chain.RunOptions;
import org.rankwise.mcmc.kernel.Tuning;

/** The options of a run and of its algorithm. {@link Mcmc} copies them before each change. */
final class Settings extends RunOptions {
  final Algorithm algorithm;
  double targetAcceptance;
  OptionalDouble stepSize = OptionalDouble.empty();
  Metric metric = Metric.DIAGONAL;
  @Nullable Fit start;

  /** What the sink is shown, if that is not the sampled model itself. */
  @Nullable DrawColumns streamed;

  Settings(Algorithm algorithm) {
    this.algorithm = algorithm;
    warmup = algorithm.warmup;
    targetAcceptance = algorithm.targetAcceptance;
  }

  private Settings(Settings other) {
    super(other);
    algorithm = other.algorithm;
    targetAcceptance = other.targetAcceptance;
    stepSize = other.stepSize;
    metric = other.metric;
    start = other.start;
    streamed = other.streamed;
  }

  Settings copy() {
    return new Settings(this);
  }

  Tuning tuning() {
    return new Tuning(
        targetAcceptance,
        algorithm.stiffness(),
        stepSize,
        metric != Metric.IDENTITY && stepSize.isEmpty(),
        metric == Metric.DENSE);
  }
}
