package org.rankwise.debiased;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.rankwise.core.check.Checks;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.mode.PosteriorMode;

/**
 * Choi and Kwon's inference for z = M + noise, where M is near low rank, the noise is independent
 * with one variance, and row i is observed at random over the columns with probability p_i.
 *
 * <p>A pilot minimises sum (z - m)^2 / (2 p_i) + lambda |m|_*. Least squares on its K leading left
 * singular vectors gives each column's factors F_t, and least squares on those gives each row's
 * loadings b_i. The estimate b_i'F_t is free of the penalty's bias. It is no posterior mode.
 *
 * <p>Columns must be in the order of time. Holes that follow an adoption are refused, since they
 * are not at random. Immutable: each option returns a changed copy.
 */
public final class Debiased {
  private final DebiasedOptions tuning;

  private Debiased(DebiasedOptions tuning) {
    this.tuning = tuning;
  }

  /** Returns the estimator that chooses lambda and K itself. */
  public static Debiased estimator() {
    return new Debiased(
        new DebiasedOptions(
            OptionalInt.empty(), OptionalDouble.empty(), 1, PosteriorMode.solver()));
  }

  /** Fixes K. The default is the rank of the pilot. */
  public Debiased rank(int factors) {
    OptionalInt rank = OptionalInt.of(Checks.atLeast("The rank", 0, factors));
    return new Debiased(new DebiasedOptions(rank, tuning.lambda(), tuning.seed(), tuning.solver()));
  }

  /** Fixes lambda. The default is 8/7 of the 95% quantile of the weighted noise's spectral norm. */
  public Debiased lambda(double penalty) {
    OptionalDouble lambda = OptionalDouble.of(Checks.positive("lambda", penalty));
    return new Debiased(new DebiasedOptions(tuning.rank(), lambda, tuning.seed(), tuning.solver()));
  }

  /** Sets the seed of the simulation of that quantile; the default is 1. */
  public Debiased seed(long seed) {
    return new Debiased(new DebiasedOptions(tuning.rank(), tuning.lambda(), seed, tuning.solver()));
  }

  /** Sets the engine of the pilot. */
  public Debiased solver(PosteriorMode solver) {
    return new Debiased(new DebiasedOptions(tuning.rank(), tuning.lambda(), tuning.seed(), solver));
  }

  /** Estimates M. */
  public DebiasedFit fit(Table z) {
    return fit(z, "observed");
  }

  /**
   * Estimates the effect of a treatment that is given at random over time, in every cell: M is
   * fitted to the treated cells and to the untreated ones, and their variances add.
   *
   * @param treated 0 or 1 wherever the outcome is observed
   */
  public DebiasedEffects effects(Table outcomes, Table treated) {
    HolePattern.refuseAdoption(outcomes, treated);
    return new DebiasedEffects(
        fit(arm(outcomes, treated, 1), "treated"), fit(arm(outcomes, treated, 0), "untreated"));
  }

  /**
   * Tests each row's alpha in r_it = alpha_i + b_i'(theta + v_t) + noise, with centred latent
   * factors v. Alphas must be unrelated to the loadings. The tests allow for short series.
   */
  public AlphaTests alphas(Table returns) {
    return AlphaRegression.tests(returns, tuning);
  }

  /** As {@link #alphas}, by the paper's large-sample formulas, which reject too often. */
  public AlphaTests publishedAlphas(Table returns) {
    return PublishedAlphas.tests(returns, tuning);
  }

  private TwoPassFit fit(Table z, String adjective) {
    long began = System.nanoTime();
    Pilot pilot = new Pilot(z, adjective, tuning, false);
    return TwoPassFit.of(z, pilot, began);
  }

  private static Table arm(Table outcomes, Table treated, int wanted) {
    TableBuilder arm = outcomes.blank().allowRepeats();
    outcomes.forEach(
        (i, t, value) -> arm.add(i, t, treated.get(i, t) == wanted ? value : Double.NaN));
    return arm.build();
  }
}
