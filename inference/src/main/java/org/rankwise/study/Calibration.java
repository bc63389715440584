package org.rankwise.study;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.rankwise.core.check.Checks;
import org.rankwise.core.problem.EngineFamily;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.ReversibleRun;
import org.rankwise.mcmc.simulate.Simulator;
import org.rankwise.model.Model;
import org.rankwise.study.calibration.FixedPriorModel;
import org.rankwise.study.calibration.Replicate;

/**
 * Simulation-based calibration of samplers on models. Each replicate draws parameters from the
 * prior and data from the likelihood, and ranks the truth among the sampler's draws: in the log
 * likelihood, a fitted cell, the noise, and each term's size and one of its entries. If the sampler
 * is right, every rank is uniform, which {@link RankTest} tests. Immutable: each option returns a
 * changed copy.
 */
public final class Calibration {
  private static final int DEFAULT_DRAWS = 15;
  private static final int DEFAULT_THINNING = 512;
  private static final double DEFAULT_BUDGET = 0.01;

  private record Subject(Model model, Simulator simulator) {}

  /** The thinning is a kernel's own, or the cap for whole fits. */
  private record Engine(Mcmc sampler, boolean fromTruth, int thinning) {
    EngineFamily family() {
      return ReversibleRun.suits(sampler) ? EngineFamily.GRADIENT : EngineFamily.GIBBS;
    }

    Map<String, Double> score(Replicate replicate, long seed, int draws) {
      Replicate.Ranks found =
          fromTruth
              ? replicate.byKernel(sampler.seed(seed), draws, thinning)
              : replicate.byFit(sampler.seed(seed), draws, thinning);
      Map<String, Double> scores = new HashMap<>(found.others());
      found.ranks().forEach((name, rank) -> scores.put(RankTest.PREFIX + name, (double) rank));
      return scores;
    }
  }

  private final String description;
  private final Roster<Subject> models;
  private final Roster<Engine> engines;
  private final int draws;
  private final double budget;

  private Calibration(
      String description,
      Roster<Subject> models,
      Roster<Engine> engines,
      int draws,
      double budget) {
    this.description = description;
    this.models = models;
    this.engines = engines;
    this.draws = draws;
    this.budget = budget;
  }

  /** Starts a calibration with no models and no samplers. */
  public static Calibration of(String description) {
    return new Calibration(
        description, Roster.empty("model"), Roster.empty("sampler"), DEFAULT_DRAWS, DEFAULT_BUDGET);
  }

  /**
   * Returns a model whose prior no longer depends on its responses. Its predictors stay centred and
   * scaled as a fit would have them, the responses' centre is taken as 0 and their spread as 1, and
   * a learned rank is fixed at the cap where its search starts.
   */
  public static Model frozen(Model model) {
    return FixedPriorModel.freeze(model);
  }

  /**
   * Adds a model, as a setting. Its responses only say which cells are observed. It is refused
   * unless it has {@code Scaling.NONE}, no rank to search for, and priors that are each a {@code
   * FactorPrior} or a {@code DrawablePrior}.
   */
  public Calibration model(String name, Model model) {
    return model(name, model, responses -> true);
  }

  /**
   * Adds a model whose data are drawn again until they are {@code usable}, say not too extreme. The
   * ranks stay uniform, since the choice does not see the parameters.
   */
  public Calibration model(String name, Model model, Predicate<Table> usable) {
    Subject subject = new Subject(model, new Simulator(model, usable));
    return new Calibration(description, models.plus(name, subject), engines, draws, budget);
  }

  /** Adds a sampler that fits from scratch, with draws thinned by at most 512. */
  public Calibration sampler(String name, Mcmc sampler) {
    return sampler(name, sampler, DEFAULT_THINNING);
  }

  /**
   * Adds a sampler that fits from scratch, so its warm-up and mixing are on trial too. One chain is
   * thinned by 8, 32, 128 and so on, until every quantity has two effective draws for each one kept
   * or the thinning is at its cap.
   */
  public Calibration sampler(String name, Mcmc sampler, int mostThinning) {
    return with(name, new Engine(sampler, false, Checks.atLeast("The thinning", 1, mostThinning)));
  }

  /**
   * Adds a gradient sampler that starts at the truth, in a {@link ReversibleRun}. That tests its
   * density and its moves exactly, and says nothing of its mixing.
   *
   * @param steps the transitions between two draws; more give more power
   */
  public Calibration kernel(String name, Mcmc sampler, int steps) {
    if (!ReversibleRun.suits(sampler)) {
      throw new BadInputException(
          "A Gibbs sweep is not reversible. Add '" + name + "' as a sampler, not a kernel.");
    }
    return with(name, new Engine(sampler, true, Checks.atLeast("The number of steps", 1, steps)));
  }

  /** Sets the number of draws among which the truth is ranked; the default is 15. */
  public Calibration draws(int count) {
    return new Calibration(
        description, models, engines, Checks.atLeast("The number of draws", 1, count), budget);
  }

  /** Sets the most that the chance of any false alarm may be; the default is 0.01. */
  public Calibration budget(double chance) {
    return new Calibration(
        description, models, engines, draws, Checks.fraction("The false-alarm budget", chance));
  }

  /**
   * Returns the study of each sampler on each model that it can run. A model that none can run is
   * refused, and so is a sampler that can run none.
   */
  public Study<?> study() {
    Checks.atLeast("The number of models", 1, models.names().size());
    Checks.atLeast("The number of samplers", 1, engines.names().size());
    Study<Replicate> study =
        Study.<Replicate>of(description + "\nThe truth is ranked among " + draws + " draws.")
            .ranked(draws, budget);
    for (String name : models.names()) {
      Simulator simulator = models.require(name).simulator;
      study = study.setting(name, random -> new Replicate(simulator, random));
      if (engines.names().stream().noneMatch(engine -> runs(name, engine))) {
        refuse(name, engines.names().get(0));
      }
    }
    for (String name : engines.names()) {
      Engine engine = engines.require(name);
      study = study.method(name, (replicate, seed) -> engine.score(replicate, seed, draws));
      List<String> beyond = models.names().stream().filter(model -> !runs(model, name)).toList();
      if (beyond.size() == models.names().size()) {
        refuse(beyond.get(0), name);
      }
      for (String model : beyond) {
        study = study.except(model, name);
      }
    }
    return study;
  }

  private boolean runs(String model, String engine) {
    return engines.require(engine).family().canRun(models.require(model).model);
  }

  private void refuse(String model, String engine) {
    engines
        .require(engine)
        .family()
        .require(models.require(model).model, "In '" + model + "', " + engine);
  }

  private Calibration with(String name, Engine engine) {
    return new Calibration(description, models, engines.plus(name, engine), draws, budget);
  }
}
