package org.rankwise.spillover;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.rankwise.core.random.Parallel;
import org.rankwise.fit.Progress;
import org.rankwise.spillover.equations.Estimator;

/** The options of a {@link Spillover}, which changes only its own fresh copy. */
final class SpilloverOptions {
  final Estimator estimator;
  List<Double> policies = List.of();
  Map<String, Double> policySlopes = Map.of();
  Map<String, Double> tilts = Map.of();
  List<List<String>> treatmentModels = List.of();
  List<List<String>> outcomeModels = List.of();

  boolean marginalWeights;

  /** Zero for the sandwich. */
  int resamples;

  long seed = 1;
  int threads = Parallel.defaultThreads();
  Progress progress = Progress.none();

  SpilloverOptions(Estimator estimator) {
    this.estimator = estimator;
  }

  SpilloverOptions copy() {
    SpilloverOptions copy = new SpilloverOptions(estimator);
    copy.policies = policies;
    copy.policySlopes = policySlopes;
    copy.tilts = tilts;
    copy.treatmentModels = treatmentModels;
    copy.outcomeModels = outcomeModels;
    copy.marginalWeights = marginalWeights;
    copy.resamples = resamples;
    copy.seed = seed;
    copy.threads = threads;
    copy.progress = progress;
    return copy;
  }

  String method() {
    return estimator.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
