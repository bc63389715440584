package org.rankwise.mcmc.gibbs.state;

import java.util.List;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.family.LinearMeans;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.EntryLaw;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.SideParameters;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.RowCovariance;
import org.rankwise.prior.SidePrior;

/**
 * One chain's values of a {@link SidePrior}'s parameters, and what follows for that side's entries.
 * A side is standard if the moves may treat the entries that the term holds as independent N(0, 1).
 */
public interface SideState {
  /** The side that has no parameters. */
  SideState STANDARD = new SideState() {};

  /** Returns the state of a term's left side. */
  static SideState ofRows(Problem problem, WorkingTerm term, SidePrior prior, int rank) {
    List<String> names = TermShape.rowNames(term.source(), problem.model().responses());
    if (prior instanceof SidePrior.RowScaled scaled) {
      return new RowScales(term, scaled.law(), names);
    }
    if (prior instanceof LinearMeans linear) {
      return new LinearSideState(
          prior, linear, SideParameters.ofRows(term, prior, rank), term.design().width());
    }
    return TermShape.isStandard(prior)
        ? STANDARD
        : new EntrywiseSide(
            prior, SideParameters.ofRows(term, prior, rank), term.rowPrefix(), names);
  }

  /** Returns the state of its right side. */
  static SideState ofColumns(Problem problem, WorkingTerm term, SidePrior prior, int rank) {
    if (prior instanceof SidePrior.LikeResiduals) {
      return LoadingShape.of(problem, term).map(SideState.class::cast).orElse(STANDARD);
    }
    if (prior instanceof LinearMeans linear) {
      return new LinearSideState(
          prior, linear, SideParameters.ofColumns(term, prior, rank), term.width());
    }
    return TermShape.isStandard(prior)
        ? STANDARD
        : new EntrywiseSide(
            prior,
            SideParameters.ofColumns(term, prior, rank),
            term.columnPrefix(),
            problem.model().responses().columnNames());
  }

  default boolean isStandard() {
    return !integratesOut() && law() == null && !isCorrelated();
  }

  /** Returns each entry's mean and precision, if they are not all alike. */
  default @Nullable EntryLaw law() {
    return null;
  }

  /** Tells whether the side's rows are correlated, alike for all factors. */
  default boolean isCorrelated() {
    return false;
  }

  /**
   * Tells whether {@link #whiten} gives standard normal entries once the parameters are integrated
   * out. A move that uses this must end with an {@link #update}, which draws them afresh.
   */
  default boolean integratesOut() {
    return false;
  }

  /** Returns the entries in coordinates in which they are not correlated. */
  default DMatrixRMaj whiten(DMatrixRMaj entries) {
    return entries;
  }

  /**
   * Returns what the held entries multiply. A side may fold scales into the design, and hold the
   * rest.
   */
  default DesignMatrix design(DesignMatrix own) {
    return own;
  }

  /**
   * Multiplies each row by the power {@code exponent} of the scale that was folded into the design.
   */
  default DMatrixRMaj timesScales(DMatrixRMaj entries, double exponent) {
    return entries;
  }

  /** Moves the parameters, given the entries at unit scale. */
  default void update(Supplier<DMatrixRMaj> entries, Rng rng) {}

  /** Tells whether the side has a {@link #drawFromCompleted} move. */
  default boolean drawsFromCompleted() {
    return false;
  }

  /** Moves the side and its parameters together, given a regression's completed residual. */
  default void drawFromCompleted(
      FactorState term, DMatrixRMaj residual, RowCovariance covariance, Rng rng) {}

  /** Returns the parameters that are reported. */
  default List<ParameterBlock> parameters() {
    return List.of();
  }

  /** Makes room for this many factors. */
  default void grow(int rank) {}

  /** Saves or restores the parameters. */
  default void saveOrRestore(Checkpoint checkpoint) {}
}
