package org.rankwise.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.data.BadInputException;
import org.rankwise.study.calibration.UniformRanks;

/**
 * The test that a study's ranks are uniform, by the simultaneous bands of Säilynoja, Bürkner and
 * Vehtari (2022) on their empirical distribution function. Immutable.
 *
 * <p>There is a curve for each setting, method and quantity. Further curves pool a method's ranks
 * over all settings, and over the settings whose names share a part between slashes, as
 * "normal/poisson" and "factors/poisson" do. The false-alarm budget is split evenly among them all.
 */
public final class RankTest {
  /** How the name of a metric begins if its values are ranks. The quantity's name follows. */
  public static final String PREFIX = "rank of ";

  private static final String POOL = "all";

  /**
   * One quantity's ranks.
   *
   * <p>Not for users to construct: a later release may add components.
   *
   * @param setting the setting's name or, for a pool, "all" and any part that the names share
   * @param pValue the chance that uniform ranks stray at least as far, at any step
   * @param passed whether every step lies within its band
   */
  public record Curve(
      String setting,
      boolean pooled,
      String method,
      String quantity,
      int replicates,
      double pValue,
      boolean passed,
      List<Step> steps) {
    /** Copies the steps. */
    public Curve {
      steps = List.copyOf(steps);
    }
  }

  /** The share of the ranks that are below some k: as it should be, as it is, and its band. */
  public record Step(double expected, double observed, double lower, double upper) {}

  /** What a study has declared of its ranks. */
  record Rule(int draws, double budget) {
    void check(Map<String, Double> scores) {
      scores.forEach(
          (metric, value) -> {
            if (metric.startsWith(PREFIX) && !(value >= 0 && value <= draws && value % 1 == 0)) {
              throw new BadInputException(
                  "The %s is %s. Give a whole number from 0 to %s."
                      .formatted(metric, value, draws));
            }
          });
    }
  }

  private record Key(String setting, boolean pooled, String method, String quantity) {}

  private final Rule rule;
  private final boolean complete;
  private final List<Curve> curves = new ArrayList<>();

  RankTest(Rule rule, List<Trial> trials, boolean complete) {
    this.rule = rule;
    this.complete = complete;
    Map<Key, int[]> counts = new LinkedHashMap<>();
    for (Trial trial : trials) {
      trial
          .scores()
          .forEach(
              (metric, rank) -> {
                if (metric.startsWith(PREFIX)) {
                  Key key =
                      new Key(
                          trial.setting(),
                          false,
                          trial.method(),
                          metric.substring(PREFIX.length()));
                  counts.computeIfAbsent(key, absent -> new int[rule.draws + 1])[rank.intValue()]++;
                }
              });
    }
    counts.putAll(pools(counts));
    Map<Integer, UniformRanks> laws = new HashMap<>();
    Map<Integer, UniformRanks.Band> bands = new HashMap<>();
    counts.forEach(
        (key, byRank) -> {
          int size = Arrays.stream(byRank).sum();
          UniformRanks law =
              laws.computeIfAbsent(size, absent -> new UniformRanks(size, rule.draws));
          curves.add(
              curve(
                  key,
                  byRank,
                  law,
                  bands.computeIfAbsent(size, absent -> law.band(rule.budget / counts.size()))));
        });
  }

  /** Tells whether every trial gave its ranks and every curve stays within its band. */
  public boolean passed() {
    return complete && !curves.isEmpty() && curves.stream().allMatch(Curve::passed);
  }

  /** Returns the most that the chance of any curve leaving its band can be, if all is well. */
  public double budget() {
    return rule.budget;
  }

  /** Returns the curves of single settings, and then the pooled ones. */
  public List<Curve> curves() {
    return Collections.unmodifiableList(curves);
  }

  /** Returns the curve of least p-value for each setting or pool, and method. */
  public List<Curve> worst() {
    Map<Key, Curve> worst = new LinkedHashMap<>();
    for (Curve curve : curves) {
      worst.merge(
          new Key(curve.setting, curve.pooled, curve.method, ""),
          curve,
          (first, second) -> second.pValue < first.pValue ? second : first);
    }
    return List.copyOf(worst.values());
  }

  /** Returns the verdict in words. */
  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "Calibration %s: %d of %d curves leave their bands%s. The false-alarm budget is %s in all, so a curve fails at p below %.2g.",
        passed() ? "passed" : "failed",
        curves.stream().filter(curve -> !curve.passed).count(),
        curves.size(),
        complete ? "" : ", and some trials failed",
        rule.budget,
        rule.budget / Math.max(1, curves.size()));
  }

  private static Map<Key, int[]> pools(Map<Key, int[]> counts) {
    Map<Key, List<Key>> members = new LinkedHashMap<>();
    for (Key key : counts.keySet()) {
      Stream.concat(
              Stream.of(POOL),
              Stream.of(key.setting.split("/")).distinct().map(part -> POOL + " " + part))
          .map(pool -> new Key(pool, true, key.method, key.quantity))
          .forEach(pool -> members.computeIfAbsent(pool, absent -> new ArrayList<>()).add(key));
    }
    Map<Key, int[]> pools = new LinkedHashMap<>();
    Set<List<Key>> seen = new HashSet<>();
    members.forEach(
        (pool, keys) -> {
          if (keys.size() > 1 && seen.add(keys)) {
            List<int[]> parts = keys.stream().map(counts::get).toList();
            int[] sum = new int[parts.get(0).length];
            Arrays.setAll(sum, rank -> parts.stream().mapToInt(part -> part[rank]).sum());
            pools.put(pool, sum);
          }
        });
    return pools;
  }

  private static Curve curve(Key key, int[] byRank, UniformRanks law, UniformRanks.Band band) {
    int[] below = byRank.clone();
    Arrays.parallelPrefix(below, Integer::sum);
    int size = below[below.length - 1];
    List<Step> steps =
        IntStream.range(0, below.length - 1)
            .mapToObj(
                k ->
                    new Step(
                        (k + 1.0) / below.length,
                        (double) below[k] / size,
                        (double) band.lower()[k] / size,
                        (double) band.upper()[k] / size))
            .toList();
    boolean passed =
        steps.stream().allMatch(step -> step.lower <= step.observed && step.observed <= step.upper);
    return new Curve(
        key.setting, key.pooled, key.method, key.quantity, size, law.pValue(below), passed, steps);
  }
}
