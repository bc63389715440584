package org.rankwise.panel.counterfactual;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.random.Parallel;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.Checkpoints;
import org.rankwise.mcmc.DrawSink;

/** The options of every panel method. Whoever changes them works on a copy. */
public final class EstimatorOptions {
  public OptionalInt rank = OptionalInt.empty();
  public long seed = 1;
  public int threads = Parallel.defaultThreads();
  public Progress progress = Progress.none();

  public OptionalDouble lambda = OptionalDouble.empty();
  public OptionalDouble gamma = OptionalDouble.empty();
  public boolean fixedEffects = true;

  /** Whether the loss is half the sum of squares, in place of their mean. */
  public boolean halfLoss;

  public int folds = 5;

  public int chains = 4;
  public int warmup = 300;
  public OptionalInt draws = OptionalInt.empty();
  public int maxDraws = 16_000;
  public @Nullable DrawSink sink;
  public @Nullable Checkpoints checkpoints;

  /** Returns a copy. */
  public EstimatorOptions copy() {
    EstimatorOptions copy = forPlacebo(seed);
    copy.threads = threads;
    copy.progress = progress;
    copy.chains = chains;
    copy.warmup = warmup;
    copy.draws = draws;
    copy.maxDraws = maxDraws;
    copy.sink = sink;
    copy.checkpoints = checkpoints;
    return copy;
  }

  /** Returns the options of the model alone, for a silent refit on one thread. */
  public EstimatorOptions forPlacebo(long ownSeed) {
    EstimatorOptions copy = new EstimatorOptions();
    copy.seed = ownSeed;
    copy.threads = 1;
    copy.rank = rank;
    copy.lambda = lambda;
    copy.gamma = gamma;
    copy.fixedEffects = fixedEffects;
    copy.halfLoss = halfLoss;
    copy.folds = folds;
    return copy;
  }
}
