package org.rankwise.panel.counterfactual;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.rankwise.mcmc.chain.RunOptions;

/** The options of every panel method. Whoever changes them works on a copy. */
public final class EstimatorOptions extends RunOptions {
  public OptionalInt rank = OptionalInt.empty();

  public OptionalDouble lambda = OptionalDouble.empty();
  public OptionalDouble gamma = OptionalDouble.empty();
  public boolean fixedEffects = true;

  /** Whether the loss is half the sum of squares, in place of their mean. */
  public boolean halfLoss;

  public int folds = 5;

  /** Starts with the defaults. */
  public EstimatorOptions() {}

  private EstimatorOptions(RunOptions run, EstimatorOptions model) {
    super(run);
    rank = model.rank;
    lambda = model.lambda;
    gamma = model.gamma;
    fixedEffects = model.fixedEffects;
    halfLoss = model.halfLoss;
    folds = model.folds;
  }

  /** Returns a copy. */
  public EstimatorOptions copy() {
    return new EstimatorOptions(this, this);
  }

  /** Returns the options of the model alone, for a silent refit on one thread. */
  public EstimatorOptions forPlacebo(long ownSeed) {
    EstimatorOptions copy = new EstimatorOptions(new RunOptions(), this);
    copy.seed = ownSeed;
    copy.threads = 1;
    return copy;
  }
}
