package org.rankwise.similarity;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.random.Parallel;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mode.lasso.Accuracy;

/** The options of a {@link Correction}, which changes only fresh copies. */
final class CorrectionOptions {
  @Nullable Measure measure;
  OptionalInt rank = OptionalInt.empty();
  OptionalDouble lambda = OptionalDouble.empty();
  @Nullable Table weights;
  OptionalInt stored = OptionalInt.empty();
  int storedGroup = 1000;
  int newGroup = 1000;
  boolean finalPass;
  double tolerance = 1e-6;
  OptionalInt maxIterations = OptionalInt.empty();
  Mcmc sampler = Mcmc.gibbs();
  @Nullable Likelihood likelihood;
  double level = 0.95;
  long seed = 1;
  int threads = Parallel.defaultThreads();
  Progress progress = Progress.none();

  Accuracy accuracy(int usualIterations) {
    return new Accuracy(tolerance, maxIterations.orElse(usualIterations), progress);
  }

  Accuracy forSweeps() {
    return accuracy(NearestValid.MOST_SWEEPS);
  }

  CorrectionOptions copy() {
    CorrectionOptions copy = new CorrectionOptions();
    copy.measure = measure;
    copy.rank = rank;
    copy.lambda = lambda;
    copy.weights = weights;
    copy.stored = stored;
    copy.storedGroup = storedGroup;
    copy.newGroup = newGroup;
    copy.finalPass = finalPass;
    copy.tolerance = tolerance;
    copy.maxIterations = maxIterations;
    copy.sampler = sampler;
    copy.likelihood = likelihood;
    copy.level = level;
    copy.seed = seed;
    copy.threads = threads;
    copy.progress = progress;
    return copy;
  }
}
