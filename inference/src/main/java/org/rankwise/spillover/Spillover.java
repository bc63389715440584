package org.rankwise.spillover;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.spillover.equations.Estimator;

/**
 * An estimator of effects within independent clusters. A policy treats each unit with probability
 * alpha; mu(a, alpha) is the mean outcome with own treatment a and the others on the policy,
 * averaged within and then across clusters. The working models are
 *
 * <ul>
 *   <li>treatment: logit P(A = 1 | complete, x, b) = delta'x + b, with a normal b for each cluster;
 *   <li>outcome: g, linear in own treatment, the treated share and x, with a random intercept;
 *   <li>missingness: a unit's log odds of lacking a confounder are level_A + tilt'x, whatever its
 *       outcome. Every estimator needs this one to be right.
 * </ul>
 *
 * <p>Immutable: each option returns a changed copy.
 */
public final class Spillover {
  private static final int DEFAULT_RESAMPLES = 200;
  private static final int LEAST_RESAMPLES = 20;

  private final SpilloverOptions settings;

  private Spillover(SpilloverOptions settings) {
    this.settings = settings;
  }

  /**
   * Estimates mu by sum u Y / sum u over the complete units with A = a, where u is the policy's
   * probability of the others' treatments over the cluster's size and its propensity.
   */
  public static Spillover weighting() {
    return new Spillover(new SpilloverOptions(Estimator.WEIGHTING));
  }

  /** Estimates mu by the mean of g under the policy, with tilted confounders in the holes. */
  public static Spillover regression() {
    return new Spillover(new SpilloverOptions(Estimator.REGRESSION));
  }

  /**
   * Adds sum u (Y - g) / sum u to the regression. The treatment or the outcome model may be wrong.
   */
  public static Spillover doublyRobust() {
    return new Spillover(new SpilloverOptions(Estimator.DOUBLY_ROBUST));
  }

  /**
   * Weights the outcomes by empirical likelihood to agree with every candidate model, of which one
   * must be right. Its errors come from the bootstrap, by default of 200 resamples.
   */
  public static Spillover multiplyRobust() {
    return new Spillover(new SpilloverOptions(Estimator.MULTIPLY_ROBUST))
        .bootstrap(DEFAULT_RESAMPLES);
  }

  /** Sets each policy's alpha. The default is the clusters' mean share and one on either side. */
  public Spillover policies(double... alphas) {
    Checks.atLeast("The number of policies", 1, alphas.length);
    List<Double> checked =
        Arrays.stream(alphas)
            .mapToObj(alpha -> Checks.fraction("A policy's probability", alpha))
            .distinct()
            .toList();
    return with(changed -> changed.policies = checked);
  }

  /**
   * Makes the policies favour some units: their log odds of treatment rise by so much for one unit
   * of a confounder, while each cluster's probabilities still average alpha. Needs complete data.
   */
  public Spillover policySlope(String confounder, double slope) {
    return with(changed -> changed.policySlopes = plus(settings.policySlopes, confounder, slope));
  }

  /**
   * Fixes the rise in the log odds of missingness for one unit of a confounder, for sensitivity
   * analysis. Tilts that are not fixed are estimated.
   */
  public Spillover tilt(String confounder, double logOdds) {
    return with(changed -> changed.tilts = plus(settings.tilts, confounder, logOdds));
  }

  /**
   * Adds a model of treatment, in place of the default with every confounder. Only the multiply
   * robust estimator takes several.
   *
   * @param terms beside the intercept: confounders, or products such as "age:sex"
   */
  public Spillover treatmentModel(List<String> terms) {
    return with(
        changed ->
            changed.treatmentModels =
                candidates(settings.treatmentModels, terms, Estimator.REGRESSION, "treatment"));
  }

  /**
   * Adds a model of the outcome, in place of the default with treatment, share and every
   * confounder. Only the multiply robust estimator takes several.
   *
   * @param terms beside the intercept: the treatment's column, "share", confounders, or products
   *     such as "treated:share" and "share:share"
   */
  public Spillover outcomeModel(List<String> terms) {
    return with(
        changed ->
            changed.outcomeModels =
                candidates(settings.outcomeModels, terms, Estimator.WEIGHTING, "outcome"));
  }

  /**
   * Averages the other members' confounders out of each unit's weight, as is always done when some
   * are missing. In large clusters the weights are then far steadier. It assumes that confounders
   * are independent between units, and that only a unit's own affect its outcome.
   */
  public Spillover marginalWeights() {
    if (settings.estimator == Estimator.REGRESSION) {
      throw new BadInputException("The regression estimator has no weights. Leave it out.");
    }
    return with(changed -> changed.marginalWeights = true);
  }

  /** Takes errors from so many resamples of whole clusters, in place of the sandwich. */
  public Spillover bootstrap(int resamples) {
    Checks.atLeast("The number of resamples", LEAST_RESAMPLES, resamples);
    return with(changed -> changed.resamples = resamples);
  }

  /** Sets the seed of the bootstrap; the default is 1. */
  public Spillover seed(long seed) {
    return with(changed -> changed.seed = seed);
  }

  /** Sets how many resamples run at once, which does not change the result. */
  public Spillover threads(int count) {
    return with(changed -> changed.threads = Checks.atLeast("The number of threads", 1, count));
  }

  /** Sets who hears of each resample and may cancel. */
  public Spillover progress(Progress listener) {
    return with(changed -> changed.progress = listener);
  }

  /**
   * Estimates the effects.
   *
   * @param units one row a unit. Every column but the two named is a confounder and may have holes.
   *     Columns named like "region=north" are the indicators of one confounder, "region".
   * @param clusters each row's cluster
   * @param treated the column of 0 and 1
   */
  public SpilloverEffects fit(Table units, List<String> clusters, String treated, String outcome) {
    return new Analysis(settings, new UnitTable(units, clusters, treated, outcome)).run();
  }

  private List<List<String>> candidates(
      List<List<String>> earlier, List<String> terms, Estimator without, String kind) {
    if (settings.estimator == without) {
      throw new BadInputException(
          "The %s estimator has no %s model. Leave it out.".formatted(settings.method(), kind));
    }
    if (!earlier.isEmpty() && settings.estimator != Estimator.MULTIPLY_ROBUST) {
      throw new BadInputException(
          "The %s estimator takes one %s model. For several, use multiply-robust."
              .formatted(settings.method(), kind));
    }
    return Stream.concat(earlier.stream(), Stream.of(List.copyOf(terms))).toList();
  }

  private static Map<String, Double> plus(Map<String, Double> known, String name, double value) {
    if (!Double.isFinite(value)) {
      throw new BadInputException(
          "The value for '" + name + "' must be a number, but is " + value + ".");
    }
    Map<String, Double> more = new TreeMap<>(known);
    more.put(name, value);
    return more;
  }

  private Spillover with(Consumer<SpilloverOptions> change) {
    SpilloverOptions changed = settings.copy();
    change.accept(changed);
    return new Spillover(changed);
  }
}
