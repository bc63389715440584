package org.rankwise.mcmc.gibbs.state;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.EarlierFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.CoefficientPrior;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.GaussianMixturePrior;

/**
 * A term's current value. It adds features right' to the mean, where features has a row per row of
 * the table. Both are zero outside the term's blocks. Moves ask it what is free and under which
 * prior, and pass over a term that lacks what they need.
 */
public abstract class TermState {
  public final WorkingTerm term;

  /** One row per response. */
  public DMatrixRMaj right;

  TermState(WorkingTerm term, DMatrixRMaj right) {
    this.term = term;
    this.right = term.columns().mask(right);
  }

  /** Makes a random start; {@code rank} is the number of columns of a factor term. */
  static TermState start(Problem problem, WorkingTerm term, int rank, Rng rng) {
    if (term.prior() instanceof FactorPrior factors) {
      return new FactorState(problem, term, factors, rank, rng);
    }
    if (EffectState.suits(term)) {
      return new EffectState(term);
    }
    DMatrixRMaj across = term.columnDesign();
    return across != null
        ? new RowMatrixState(term, across)
        : new MatrixState(
            term, (GaussianMixturePrior) term.prior(), problem.cells().columns(), rng);
  }

  public int width() {
    return right.numCols;
  }

  public abstract DMatrixRMaj features();

  /** Tells whether the features are free parameters. */
  boolean hasFreeRows() {
    return false;
  }

  /** Returns the prior variance of free features, if they are all alike and about zero. */
  public OptionalDouble rowVariance() {
    return OptionalDouble.empty();
  }

  /** Returns the prior of free features. */
  public CoefficientPrior rowPrior() {
    return CoefficientPrior.of(
        Matrices.scaled(Matrices.identity(width()), 1 / rowVariance().orElseThrow()));
  }

  /**
   * Tells whether {@link #right} is free, with rows that are independent given {@link
   * #drawRightPrior}.
   */
  public boolean hasFreeColumns() {
    return false;
  }

  /**
   * Returns the prior sd of each column of {@link #right}, if its entries are independent about
   * zero.
   */
  public Optional<double[]> rightSds() {
    return Optional.empty();
  }

  /** Returns the prior of the rows of {@link #right}, first drawing whatever it rests on. */
  public CoefficientPrior drawRightPrior(Rng rng) {
    return CoefficientPrior.of(
        Matrices.diagonal(
            Arrays.stream(rightSds().orElseThrow()).map(sd -> 1 / (sd * sd)).toArray()));
  }

  /**
   * Tells whether each column of the features times {@link #right} has a learned scale of its own.
   */
  public boolean learnsColumnScales() {
    return false;
  }

  /** Returns the log prior of that scale, were it multiplied by exp(logFactor). */
  public double rescaledLogPrior(int k, double logFactor) {
    throw new IllegalStateException("Term " + term.name() + " learns no column scales.");
  }

  /** Multiplies a column's contribution, and its scale, by exp(logFactor). */
  public void rescaleColumn(int k, double logFactor) {
    throw new IllegalStateException("Term " + term.name() + " learns no column scales.");
  }

  /**
   * Draws the prior's scales and other parameters given the values, unless another draw includes
   * them.
   */
  public void drawHyperparameters(Rng rng) {}

  /**
   * Moves to an earlier fit's value, or to one from which the first sweep fits it to the others.
   */
  public abstract void startAt(EarlierFit earlier);

  public abstract Factors factors();

  /** Returns the prior's scale: one value, or one for each column of the term's matrix. */
  abstract double[] scale();

  /** Returns the reported parameters of its sides. */
  List<ParameterBlock> sideParameters() {
    return List.of();
  }

  /** Saves or restores the value. */
  abstract void saveOrRestore(Checkpoint checkpoint);
}
