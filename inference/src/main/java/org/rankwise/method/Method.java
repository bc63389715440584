package org.rankwise.method;

import java.util.List;
import java.util.function.UnaryOperator;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Engine;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.method.catalogue.MethodCatalogue;
import org.rankwise.method.catalogue.Plan;
import org.rankwise.model.Model;

/**
 * A method of the catalogue. It fits a model as its command does: auto and map take their meaning
 * from the model, a linked model with no modules has them searched for, and Gibbs chains on linked
 * Gaussian blocks start from EV-BIDIFAC. Immutable.
 *
 * <pre>{@code
 * Fit fit = Method.auto().fit(model);
 * }</pre>
 */
public final class Method implements Engine {
  private final MethodCatalogue.Item item;
  private final long seed;
  private final Progress progress;
  private final UnaryOperator<Mcmc> tuning;

  private Method(
      MethodCatalogue.Item item, long seed, Progress progress, UnaryOperator<Mcmc> tuning) {
    this.item = item;
    this.seed = seed;
    this.progress = progress;
    this.tuning = tuning;
  }

  private Method(MethodCatalogue.Item item) {
    this(item, 1, Progress.none(), UnaryOperator.identity());
  }

  /** Returns the default for any table model, which is "auto" in each of their tasks. */
  public static Method auto() {
    return of("regress", "auto");
  }

  /** Returns every method, task by task. */
  public static List<Method> all() {
    return MethodCatalogue.items().stream().map(Method::new).toList();
  }

  /** Finds a method by its {@link #task} and name, or refuses and names those that there are. */
  public static Method of(String task, String name) {
    return new Method(MethodCatalogue.find(task, name));
  }

  /** Returns the name of the command that offers the method, such as "regress". */
  public String task() {
    return item.task();
  }

  /** Returns the method's name, such as "soft-impute". */
  public String name() {
    return item.name();
  }

  /** Returns a few words on what it fits. */
  public String description() {
    return item.description();
  }

  /** Returns its authors. */
  public String source() {
    return item.source();
  }

  /**
   * Tells whether {@link #fit} applies. Panels, spillover and similarities have data and estimators
   * of their own, and varying coefficients need an index.
   */
  public boolean fitsModels() {
    return item.engine().isPresent();
  }

  /** Fixes whatever is random. The default is 1. */
  public Method seed(long newSeed) {
    return new Method(item, newSeed, progress, tuning);
  }

  /** Sets the listener, which may also cancel the fit. */
  public Method progress(Progress listener) {
    return new Method(item, seed, listener, tuning);
  }

  /**
   * Adjusts the sampler in all but its seed and listener, or refuses if the method never samples.
   * Where auto stands for a recipe, there is nothing to adjust.
   */
  public Method sampler(UnaryOperator<Mcmc> change) {
    if (!item.samples()) {
      throw new BadInputException(name() + " has no sampler to adjust.");
    }
    return new Method(item, seed, progress, sampler -> change.apply(tuning.apply(sampler)));
  }

  @Override
  public Fit fit(Model model) {
    Plan plan = Plan.of(item, model).atStatedRank(model);
    return (plan.engine() instanceof Mcmc sampler ? plan.with(tuning.apply(sampler)) : plan)
        .fit(model, seed, progress);
  }

  @Override
  public String toString() {
    return task() + " " + name();
  }
}
