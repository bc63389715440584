package org.rankwise.study;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Checks;
import org.rankwise.core.random.Rng;

/**
 * Settings that simulate data, and methods that fit those data and score the fit. Immutable: each
 * method returns a changed copy. {@link StudyRunner} runs it.
 *
 * @param <D> one simulated data set, together with the truth that scoring needs
 */
public final class Study<D> {
  /** Simulates data sets. Called from several threads at once. */
  @FunctionalInterface
  public interface Design<D> {
    /** Returns a data set that depends on nothing but {@code random}. */
    D simulate(UniformRandomProvider random);
  }

  /** Fits a data set and scores the fit. Called from several threads at once. */
  @FunctionalInterface
  public interface Method<D> {
    /** Returns each metric's value by name. Any randomness must come from {@code seed}. */
    Map<String, Double> score(D data, long seed);
  }

  record Figure(String setting, String method, String metric, double value) {}

  private final String description;
  private final Roster<Design<D>> settings;
  private final Roster<Method<D>> methods;
  private final List<Figure> figures;
  private final Set<List<String>> omitted;
  private final RankTest.@Nullable Rule ranks;

  private Study(
      String description,
      Roster<Design<D>> settings,
      Roster<Method<D>> methods,
      List<Figure> figures,
      Set<List<String>> omitted,
      RankTest.@Nullable Rule ranks) {
    this.description = description;
    this.settings = settings;
    this.methods = methods;
    this.figures = figures;
    this.omitted = omitted;
    this.ranks = ranks;
  }

  /** Starts a study with no settings and no methods. */
  public static <D> Study<D> of(String description) {
    return new Study<>(
        description, Roster.empty("setting"), Roster.empty("method"), List.of(), Set.of(), null);
  }

  /** Adds a setting. Its name picks its random streams, so renaming it changes its data. */
  public Study<D> setting(String name, Design<D> design) {
    return with(settings.plus(name, design), methods);
  }

  /** Adds a method, which runs in every setting. Its name picks its seeds. */
  public Study<D> method(String name, Method<D> method) {
    return with(settings, methods.plus(name, method));
  }

  /** Leaves a method out of a setting to which it does not apply. Add both first. */
  public Study<D> except(String setting, String method) {
    settings.require(setting);
    methods.require(method);
    Set<List<String>> more = new HashSet<>(omitted);
    more.add(List.of(setting, method));
    return new Study<>(description, settings, methods, figures, more, ranks);
  }

  /** Records a published figure, to be shown beside the mean. Add its setting and method first. */
  public Study<D> published(String setting, String method, String metric, double value) {
    settings.require(setting);
    methods.require(method);
    List<Figure> more = new ArrayList<>(figures);
    more.add(new Figure(setting, method, metric, value));
    return new Study<>(description, settings, methods, more, omitted, ranks);
  }

  /**
   * Declares that each metric whose name begins with {@link RankTest#PREFIX} should be uniform on 0
   * to {@code draws}. The result then has a {@link StudyResult#rankTest}.
   *
   * @param budget the most that the chance of any false alarm may be
   */
  public Study<D> ranked(int draws, double budget) {
    RankTest.Rule rule =
        new RankTest.Rule(
            Checks.atLeast("The number of draws", 1, draws),
            Checks.fraction("The false-alarm budget", budget));
    return new Study<>(description, settings, methods, figures, omitted, rule);
  }

  /** Keeps only these settings. Their numbers are the same as in the whole study. */
  public Study<D> onlySettings(List<String> names) {
    return with(settings.only(names), methods);
  }

  /** Keeps only these methods. Their numbers are the same as in the whole study. */
  public Study<D> onlyMethods(List<String> names) {
    return with(settings, methods.only(names));
  }

  /** Returns what the study does, in words. */
  public String description() {
    return description;
  }

  /** Returns the settings' names, in the order in which they were added. */
  public List<String> settings() {
    return settings.names();
  }

  /** Returns the methods' names, in the order in which they were added. */
  public List<String> methods() {
    return methods.names();
  }

  private Study<D> with(Roster<Design<D>> newSettings, Roster<Method<D>> newMethods) {
    return new Study<>(description, newSettings, newMethods, figures, omitted, ranks);
  }

  boolean runs(String setting, String method) {
    return !omitted.contains(List.of(setting, method));
  }

  Optional<RankTest.Rule> ranks() {
    return Optional.ofNullable(ranks);
  }

  Map<String, Double> figures(String setting, String method) {
    Map<String, Double> byMetric = new HashMap<>();
    for (Figure figure : figures) {
      if (figure.setting.equals(setting) && figure.method.equals(method)) {
        byMetric.put(figure.metric, figure.value);
      }
    }
    return byMetric;
  }

  /**
   * Runs one trial, which depends on these arguments alone. Each trial simulates its replicate
   * afresh, so a method that alters its data cannot affect another.
   */
  Trial trial(Task task) {
    String setting = task.setting();
    String method = task.method();
    int replicate = task.replicate();
    Design<D> design = settings.require(setting);
    Method<D> fit = methods.require(method);
    try {
      D data = design.simulate(stream(task.seed(), replicate, setting));
      long fitSeed = stream(task.seed(), replicate, setting + "," + method).nextLong();
      Map<String, Double> scores = fit.score(data, fitSeed);
      ranks().ifPresent(rule -> rule.check(scores));
      return new Trial(setting, method, replicate, scores, Optional.empty());
    } catch (CancellationException cancelled) {
      throw cancelled;
    } catch (RuntimeException failure) {
      return new Trial(setting, method, replicate, Map.of(), Optional.of(failure.toString()));
    }
  }

  // Keyed by the whole name: positions change with the subset chosen, and hash codes collide.
  private static Rng stream(long seed, int replicate, String name) {
    return Rng.stream(
        seed, IntStream.concat(IntStream.of(replicate), name.chars()).asLongStream().toArray());
  }
}
