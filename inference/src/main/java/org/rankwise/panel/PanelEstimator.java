package org.rankwise.panel;

import java.util.EnumSet;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.Checkpoints;
import org.rankwise.mcmc.DrawSink;
import org.rankwise.mcmc.chain.RunOptions;
import org.rankwise.mcmc.checkpoint.Checkpointer;
import org.rankwise.panel.counterfactual.Counterfactual;
import org.rankwise.panel.counterfactual.EstimatorOptions;
import org.rankwise.panel.counterfactual.Penalty;

/**
 * A way to estimate a panel's effects, and its options. Immutable: each option returns a changed
 * copy, or is refused by a method that cannot honour it. A seed fixes the result whatever the
 * number of threads.
 *
 * <p>The penalised methods minimise, over the n untreated cells,
 *
 * <pre>(1/n) sum (y_it - a_i - b_t - x_it'beta - L_it)^2 + sum_k g(singular value k of L),</pre>
 *
 * with lambda chosen by folds that hold out late periods. Their intervals add the linearised error
 * of the imputation to the spread of the effects, and assume independent noise.
 */
public final class PanelEstimator {
  private static final Set<PanelMethod> SAMPLED = EnumSet.of(PanelMethod.GIBBS);
  private static final Set<PanelMethod> CONCAVE = EnumSet.of(PanelMethod.SCAD, PanelMethod.MCP);
  private static final Set<PanelMethod> PENALISED =
      EnumSet.range(PanelMethod.NUCLEAR, PanelMethod.FARIAS);
  private static final Set<PanelMethod> VALIDATED =
      EnumSet.range(PanelMethod.NUCLEAR, PanelMethod.TWO_STEP);
  private static final Set<PanelMethod> WITH_LAMBDA =
      EnumSet.range(PanelMethod.NUCLEAR, PanelMethod.DEBIASED);
  private static final Set<PanelMethod> FACTORED =
      EnumSet.complementOf(EnumSet.of(PanelMethod.DID, PanelMethod.SYNTHETIC_CONTROL));

  private final PanelMethod method;
  private final EstimatorOptions options;

  private PanelEstimator(PanelMethod method, EstimatorOptions options) {
    this.method = method;
    this.options = options;
  }

  /**
   * The default: y_it = a_i + b_t + x_it'beta + loadings_i'factors_t + noise_it, by Gibbs sampling.
   * The noise is white noise plus an AR(1) series plus the sum of an AR(1) drift, with a scale for
   * each unit and each period. Its memory and the number of factors are learned.
   */
  public static PanelEstimator bayesian() {
    return new PanelEstimator(PanelMethod.GIBBS, new EstimatorOptions());
  }

  /**
   * Difference in differences: unit and period effects fitted to the untreated cells, and L = 0.
   */
  public static PanelEstimator did() {
    return new PanelEstimator(PanelMethod.DID, new EstimatorOptions());
  }

  /** Matrix completion with g(s) = lambda s. */
  public static PanelEstimator nuclear() {
    return new PanelEstimator(PanelMethod.NUCLEAR, new EstimatorOptions());
  }

  /** Matrix completion under {@link org.rankwise.prior.Priors#scad}, by default with gamma 3.7. */
  public static PanelEstimator scad() {
    return new PanelEstimator(PanelMethod.SCAD, new EstimatorOptions());
  }

  /** Matrix completion under {@link org.rankwise.prior.Priors#mcp}, by default with gamma 3. */
  public static PanelEstimator mcp() {
    return new PanelEstimator(PanelMethod.MCP, new EstimatorOptions());
  }

  /**
   * The de-biased estimator of Farias, Li and Peng: one effect theta and a nuclear-norm L are
   * fitted to all cells, and the penalty's bias is removed from theta.
   */
  public static PanelEstimator farias() {
    return new PanelEstimator(PanelMethod.FARIAS, new EstimatorOptions());
  }

  /**
   * {@link org.rankwise.recipe.TwoStep} completion of the untreated cells. Each covariate must be
   * constant within units or within periods, and a rank is a cap. It gives no interval.
   */
  public static PanelEstimator twoStep() {
    return new PanelEstimator(PanelMethod.TWO_STEP, new EstimatorOptions());
  }

  /**
   * {@link org.rankwise.debiased.Debiased} effects in every cell, for a treatment that is given at
   * random over time. It refuses block and staggered adoption.
   */
  public static PanelEstimator debiased() {
    return new PanelEstimator(PanelMethod.DEBIASED, new EstimatorOptions());
  }

  /** For each treated unit, the nearest mixture of never-treated units. It gives no interval. */
  public static PanelEstimator syntheticControl() {
    return new PanelEstimator(PanelMethod.SYNTHETIC_CONTROL, new EstimatorOptions());
  }

  /**
   * Sets the number of factors. In the Bayesian model some may still fade; a penalised method takes
   * the first lambda on its path that gives this many.
   */
  public PanelEstimator rank(int factors) {
    return with(
        FACTORED,
        "a rank",
        changed -> changed.rank = OptionalInt.of(Checks.atLeast("The rank", 0, factors)));
  }

  /** Fixes the penalty. */
  public PanelEstimator lambda(double lambda) {
    return with(
        WITH_LAMBDA,
        "lambda",
        changed -> changed.lambda = OptionalDouble.of(Checks.positive("lambda", lambda)));
  }

  /** Sets the multiple of lambda at which SCAD or MCP becomes flat. */
  public PanelEstimator gamma(double gamma) {
    PanelEstimator changed = with(CONCAVE, "gamma", copy -> copy.gamma = OptionalDouble.of(gamma));
    // The prior refuses a gamma outside its range.
    Penalty.valueOf(method.name()).prior(1, changed.options.gamma);
    return changed;
  }

  /** Drops the unit and period effects of a penalised method. */
  public PanelEstimator withoutFixedEffects() {
    return with(PENALISED, "a choice of fixed effects", changed -> changed.fixedEffects = false);
  }

  /**
   * Puts 1/2 in place of 1/n before the sum of squares. That only rescales the nuclear norm's
   * lambda, but it makes SCAD and MCP shrink weak factors, which under 1/n they leave whole.
   */
  public PanelEstimator halfLoss() {
    return with(PENALISED, "a loss scale", changed -> changed.halfLoss = true);
  }

  /** Sets the folds of cross-validation; the default is 5. */
  public PanelEstimator folds(int count) {
    return with(
        VALIDATED,
        "folds",
        changed -> changed.folds = Checks.atLeast("The number of folds", 2, count));
  }

  /** Sets the number of chains; the default is 4. */
  public PanelEstimator chains(int count) {
    return with(
        SAMPLED,
        "chains",
        changed -> changed.chains = Checks.atLeast("The number of chains", 1, count));
  }

  /** Sets each chain's warm-up; the default is 300. */
  public PanelEstimator warmup(int iterations) {
    return with(
        SAMPLED,
        "a warm-up",
        changed -> changed.warmup = Checks.atLeast("The warm-up", 0, iterations));
  }

  /**
   * Fixes each chain's draws after warm-up, in place of the stopping rule of {@link
   * org.rankwise.mcmc.Samples}.
   */
  public PanelEstimator draws(int count) {
    return with(
        SAMPLED,
        "draws",
        changed -> changed.draws = OptionalInt.of(Checks.atLeast("The number of draws", 1, count)));
  }

  /** Caps each chain's draws under the stopping rule; the default is 16000. */
  public PanelEstimator maxDraws(int count) {
    return with(
        SAMPLED,
        "draws",
        changed -> changed.maxDraws = OptionalInt.of(Checks.atLeast("The cap on draws", 1, count)));
  }

  /** Streams every draw of the monitored quantities, after a column {@code lp__} of zeros. */
  public PanelEstimator sink(DrawSink sink) {
    return with(
        SAMPLED, "draws", changed -> changed.sink = new RunOptions.Sink(sink::start, sink::accept));
  }

  /** Makes {@link #fit} save its chains as it goes, or resume from them. */
  public PanelEstimator checkpoints(Checkpoints checkpoints) {
    Checkpointer.Plan plan =
        new Checkpointer.Plan(
            checkpoints.folder(),
            checkpoints.interval(),
            checkpoints.resumes(),
            checkpoints.keeps());
    return with(SAMPLED, "checkpoints", changed -> changed.checkpoints = plan);
  }

  /** Sets the seed of chains, folds and placebos; the default is 1. */
  public PanelEstimator seed(long seed) {
    return with(changed -> changed.seed = seed);
  }

  /** Sets the number of threads; the default is one per processor. */
  public PanelEstimator threads(int count) {
    return with(changed -> changed.threads = Checks.atLeast("The number of threads", 1, count));
  }

  /** Sets a listener, which may also cancel the run. */
  public PanelEstimator progress(Progress listener) {
    return with(changed -> changed.progress = listener);
  }

  /** Checks the panel's design and estimates its effects. */
  public PanelFit fit(Panel panel) {
    long began = System.nanoTime();
    if (PENALISED.contains(method) && options.rank.isPresent() && options.lambda.isPresent()) {
      throw new BadInputException("The rank decides lambda, so give only one of them.");
    }
    if ((method == PanelMethod.SYNTHETIC_CONTROL || method == PanelMethod.DEBIASED)
        && !panel.covariates.isEmpty()) {
      throw new BadInputException(
          method.label() + " takes no covariates. Leave them out, or choose another method.");
    }
    // Two-step has no unit or period effects that could absorb its covariates.
    StudyDesign design =
        new StudyDesign(method == PanelMethod.TWO_STEP ? panel.withoutCovariates() : panel);
    int limit =
        Math.min(design.data.units(), design.data.periods()) - (options.fixedEffects ? 1 : 0);
    if (options.rank.orElse(0) > limit) {
      throw new BadInputException(
          "The rank can be at most "
              + limit
              + " in this panel, but is "
              + options.rank.getAsInt()
              + ".");
    }
    Counterfactual fit = method.fit(design.data, panel.covariates, options);
    return new PanelFit(method.label(), design, fit, options, (System.nanoTime() - began) / 1e9);
  }

  private PanelEstimator with(
      Set<PanelMethod> able, String what, Consumer<EstimatorOptions> change) {
    if (!able.contains(method)) {
      throw new BadInputException(
          "The method %s has no use for %s. Leave that out, or choose from: %s."
              .formatted(
                  method.label(),
                  what,
                  able.stream().map(PanelMethod::label).collect(Collectors.joining(", "))));
    }
    return with(change);
  }

  private PanelEstimator with(Consumer<EstimatorOptions> change) {
    EstimatorOptions changed = options.copy();
    change.accept(changed);
    return new PanelEstimator(method, changed);
  }
}
