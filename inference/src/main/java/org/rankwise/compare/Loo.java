package org.rankwise.compare;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Checks;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.random.Parallel;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.Posterior;

/**
 * How well a model predicts each observation from all the others: log p(y_i | y_-i), whose sum is
 * the elpd. It comes from one fit, by Pareto-smoothed importance sampling and by WAIC (Vehtari,
 * Gelman and Gabry 2017). Higher is better. Immutable.
 *
 * <p>For a fitted table the observation is one cell, and the rest of its row stays in. Observations
 * are counted in the order of {@link Table#forEach}. Memory follows their number alone.
 */
public final class Loo {
  private static final int NUMBERS = 5;

  private final double[] numbers;
  private final int draws;
  private final @Nullable Table responses;

  /**
   * One observation.
   *
   * <p>Not for users to construct: a later release may add components.
   *
   * @param fitted the log of its density's posterior mean, which has seen the observation
   * @param elpd its held-out log density by importance sampling
   * @param waic that by WAIC
   * @param paretoK the tail shape of the importance ratios; see {@link #largestReliableK}
   * @param effectiveDraws the effective number of the weighted draws
   */
  public record Point(
      double fitted, double elpd, double waic, double paretoK, double effectiveDraws) {}

  /** A sum over the n observations, whose standard error is the root of n times their variance. */
  public record Total(double estimate, double standardError) {}

  /**
   * How far one elpd lies above another on the same observations.
   *
   * <p>Not for users to construct: a later release may add components.
   *
   * @param standardError that of the paired sum, with independent observations
   * @param rowStandardError that with independent rows; NaN if there is no table, or one row
   */
  public record Difference(double estimate, double standardError, double rowStandardError) {}

  private Loo(int observations, int draws, @Nullable Table responses) {
    numbers = new double[Math.multiplyExact(NUMBERS, observations)];
    this.draws = Checks.atLeast("The number of draws", 2, draws);
    this.responses = responses;
  }

  /** Scores every observed cell of a fit, from at most 1000 evenly spaced draws. */
  public static Loo of(Posterior posterior) {
    return of(posterior, Parallel.defaultThreads(), Progress.none());
  }

  /** Does so on this many threads, which changes nothing, and with a listener. */
  public static Loo of(Posterior posterior, int threads, Progress progress) {
    Checks.atLeast("The number of threads", 1, threads);
    CellDraws cells = new CellDraws(posterior);
    Table y = posterior.model().responses();
    Loo loo = new Loo(y.observations(), cells.draws.size(), y);
    AtomicInteger done = new AtomicInteger();
    Parallel.forEach(
        y.rows(),
        threads,
        i -> {
          Point[] points = RowScores.of(cells.new Row(i), cells.chains);
          for (int cell = 0; cell < points.length; cell++) {
            loo.set(cells.start(i) + cell, points[cell]);
          }
          Reports.advance(progress, "leaving cells out", done.incrementAndGet(), y.rows());
        });
    return loo;
  }

  /**
   * Scores the observations of any model, asking for one at a time.
   *
   * @param logLikelihood an observation's log density by chain and then draw; give independent
   *     draws as chains of one
   */
  public static Loo ofLogLikelihood(int observations, IntFunction<double[][]> logLikelihood) {
    Checks.atLeast("The number of observations", 1, observations);
    double[][] first = logLikelihood.apply(0);
    Loo loo = new Loo(observations, first.length == 0 ? 0 : first.length * first[0].length, null);
    for (int n = 0; n < observations; n++) {
      double[][] chains = n == 0 ? first : logLikelihood.apply(n);
      double[] logs = Arrays.stream(chains).flatMapToDouble(Arrays::stream).toArray();
      if (logs.length != loo.draws
          || Arrays.stream(chains).anyMatch(chain -> chain.length != chains[0].length)
          || !Arrays.stream(logs).allMatch(Double::isFinite)) {
        throw new BadInputException(
            "Observation %d needs %d finite log densities, in chains of equal length."
                .formatted(n + 1, loo.draws));
      }
      HeldOut held = new HeldOut(logs, logs);
      loo.set(n, held.estimate(chains.length, held.logMeanDensity()));
    }
    return loo;
  }

  /**
   * Returns a fit's pointwise log likelihood, given each draw's row factors, for other tools. It
   * works out one observation at a time, by chain and then draw. Visit them in order.
   */
  public static IntFunction<double[][]> logLikelihood(Posterior posterior) {
    return new PointwiseLogLikelihood(new CellDraws(posterior));
  }

  /** Returns the number of observations. */
  public int observations() {
    return numbers.length / NUMBERS;
  }

  /** Returns the number of draws that were used. */
  public int draws() {
    return draws;
  }

  /** Returns one observation's scores. */
  public Point point(int observation) {
    int at = NUMBERS * Objects.checkIndex(observation, observations());
    return new Point(
        numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3], numbers[at + 4]);
  }

  /** Returns the sum of the held-out log densities. */
  public Total elpd() {
    return total(each(Point::elpd));
  }

  /** Returns p_loo: the in-sample log density less the held-out one. */
  public Total effectiveParameters() {
    return total(each(point -> point.fitted - point.elpd));
  }

  /** Returns WAIC on the scale of the elpd; the deviance scale is -2 times this. */
  public Total waic() {
    return total(each(Point::waic));
  }

  /** Returns p_waic: the in-sample log density less WAIC's. */
  public Total waicParameters() {
    return total(each(point -> point.fitted - point.waic));
  }

  /** Returns min(0.7, 1 - 1 / log10(draws)), above which a Pareto k marks an unreliable score. */
  public double largestReliableK() {
    return Math.min(0.7, 1 - 1 / Math.log10(draws));
  }

  /** Returns how many observations lie above that. */
  public int unreliable() {
    double limit = largestReliableK();
    return (int) Arrays.stream(each(Point::paretoK)).filter(k -> k > limit).count();
  }

  /** Returns what the user should know before relying on the scores. */
  public List<String> warnings() {
    int count = unreliable();
    if (count == 0) {
      return List.of();
    }
    return List.of(
        String.format(
            Locale.ROOT,
            "Pareto k is above %.2f for %d of the %d observations, so their leave-one-out scores are unreliable and tend to be too good. %s",
            largestReliableK(),
            count,
            observations(),
            draws < 400
                ? "With only " + draws + " draws that is expected: make more."
                : "They are outliers or weigh heavily on the fit. Before trusting a close comparison, hide some cells and score those."));
  }

  /** Returns this elpd less another's, refusing one of other data. */
  public Difference minus(Loo other) {
    if (responses != null && other.responses != null && !sameCells(responses, other.responses)) {
      throw new BadInputException(
          "The two fits are of different data, so their scores cannot be compared. Fit both to one table.");
    }
    return minus(other.each(Point::elpd));
  }

  /** Returns this elpd less the sum of other held-out log densities of the same observations. */
  public Difference minus(double[] others) {
    if (others.length != observations() || !Arrays.stream(others).allMatch(Double::isFinite)) {
      throw new BadInputException(
          "A comparison needs a finite score for each of the %d observations."
              .formatted(observations()));
    }
    double[] gaps = each(Point::elpd);
    Arrays.setAll(gaps, n -> gaps[n] - others[n]);
    Total total = total(gaps);
    return new Difference(
        total.estimate,
        total.standardError,
        responses == null ? Double.NaN : byRow(gaps, responses));
  }

  private static double byRow(double[] gaps, Table y) {
    double[] sums = new double[y.rows()];
    double[] counts = new double[y.rows()];
    int[] next = {0};
    y.forEach(
        (i, j, value) -> {
          sums[i] += gaps[next[0]++];
          counts[i]++;
        });
    double rows = Arrays.stream(counts).filter(count -> count > 0).count();
    return rows < 2
        ? Double.NaN
        : gaps.length * Comparison.ratioError(sums, counts) * Math.sqrt(rows / (rows - 1));
  }

  private static boolean sameCells(Table first, Table second) {
    return Arrays.equals(listed(first), listed(second));
  }

  private static double[] listed(Table table) {
    DoubleStream.Builder cells = DoubleStream.builder();
    table.forEach((i, j, value) -> cells.add((double) i * table.columns() + j).add(value));
    return cells.build().toArray();
  }

  private void set(int observation, Point point) {
    if (!Double.isFinite(point.elpd + point.waic)) {
      throw new ArithmeticException(
          "Observation " + (observation + 1) + " has no finite density under some draw.");
    }
    double[] own = {point.fitted, point.elpd, point.waic, point.paretoK, point.effectiveDraws};
    System.arraycopy(own, 0, numbers, NUMBERS * observation, NUMBERS);
  }

  private double[] each(ToDoubleFunction<Point> part) {
    return IntStream.range(0, observations()).mapToObj(this::point).mapToDouble(part).toArray();
  }

  private static Total total(double[] values) {
    return new Total(
        StatUtils.sum(values),
        values.length < 2 ? Double.NaN : Math.sqrt(values.length * StatUtils.variance(values)));
  }
}
