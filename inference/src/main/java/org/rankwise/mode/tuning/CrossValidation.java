package org.rankwise.mode.tuning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.core.random.Parallel;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;

/**
 * Scores a path of candidates on held-out cells. The folds advance along the path together, in
 * parallel, so that the weakest penalties, which cost the most, need not be reached. The folds keep
 * their warm starts, so an instance serves one search.
 *
 * @param cells the number of cells that the folds hold out between them
 */
public record CrossValidation(List<Fold> folds, int cells, int threads) {
  /** An error this many times the least is no part of a plateau. */
  private static final double CLEARLY_WORSE = 1.02;

  /** One training set's path, which is asked for candidates 0, 1, ... in turn. */
  @FunctionalInterface
  public interface Fold {
    /** Returns the loss summed over the held-out cells, or nothing if the path has ended. */
    OptionalDouble loss(int candidate);
  }

  /** The mean loss of each candidate that was reached. */
  public record Errors(List<Double> byCandidate) {
    /** Returns the earliest candidate with the least error. */
    public int least() {
      return byCandidate.indexOf(Collections.min(byCandidate));
    }

    /** Returns the earliest candidate within 0.1% of that, so the start of any plateau. */
    public int best() {
      return within(1e-3);
    }

    /** Returns the earliest candidate whose error exceeds the least by at most this share. */
    public int within(double share) {
      double least = Collections.min(byCandidate);
      return IntStream.range(0, byCandidate.size())
          .filter(k -> byCandidate.get(k) <= least + share * Math.abs(least))
          .findFirst()
          .orElseThrow();
    }
  }

  /**
   * Makes folds that mask a table's cells.
   *
   * @param path fits the same candidates to any training table, lazily
   * @param loss sums a fit's loss over the cells that it is given
   */
  public static <T> CrossValidation of(
      Table y,
      Folds folds,
      int threads,
      Function<Table, Stream<T>> path,
      ToDoubleBiFunction<T, Table> loss) {
    int[] foldOf = folds.assign(y);
    List<Fold> running = new ArrayList<>();
    for (int fold : Arrays.stream(foldOf).filter(any -> any >= 0).distinct().sorted().toArray()) {
      Iterator<T> fits = path.apply(Folds.training(y, foldOf, fold)).iterator();
      Table heldOut = Folds.heldOut(y, foldOf, fold);
      // Asking a stream's iterator for more already makes the fit, so that is left to the fold.
      running.add(
          candidate ->
              fits.hasNext()
                  ? OptionalDouble.of(loss.applyAsDouble(fits.next(), heldOut))
                  : OptionalDouble.empty());
    }
    return new CrossValidation(
        running, (int) Arrays.stream(foldOf).filter(any -> any >= 0).count(), threads);
  }

  /** Returns a fit's squared errors on some cells, each times its weight in the fit's model. */
  public static double squaredError(Fit fit, Table heldOut) {
    Estimates fitted = fit.fitted();
    Table weights = fit.model().weights().orElse(null);
    double[] sum = {0};
    heldOut.forEach(
        (i, j, value) ->
            sum[0] +=
                (weights == null ? 1 : weights.get(i, j))
                    * Math.pow(value - fitted.summary(i, j, 0.5).estimate(), 2));
    return sum[0];
  }

  /** Follows a coarse path until so many candidates in a row have failed to improve. */
  public Errors untilNoGain(int patience) {
    return follow(means -> means.size() - new Errors(means).least() <= patience);
  }

  /**
   * Follows a fine path, whose plateaus may end in a fall, until so many candidates in a row are
   * clearly worse than the best before them.
   *
   * @param usual how many candidates to try
   * @param most how many to try while the error still falls
   */
  public Errors untilClearlyWorse(int patience, int usual, int most) {
    return follow(
        means ->
            !endsClearlyWorse(means, patience)
                && (means.size() < usual || (means.size() < most && falls(means, patience))));
  }

  private Errors follow(Predicate<List<Double>> goesOn) {
    List<Double> means = new ArrayList<>();
    do {
      int candidate = means.size();
      List<OptionalDouble> sums =
          Parallel.map(folds.size(), threads, fold -> folds.get(fold).loss(candidate));
      if (sums.stream().anyMatch(OptionalDouble::isEmpty)) {
        break;
      }
      means.add(sums.stream().mapToDouble(OptionalDouble::getAsDouble).sum() / cells);
    } while (goesOn.test(means));
    return new Errors(List.copyOf(means));
  }

  private static boolean endsClearlyWorse(List<Double> means, int count) {
    double bar = CLEARLY_WORSE * Collections.min(means);
    return means.size() > count
        && means.subList(means.size() - count, means.size()).stream().allMatch(mean -> mean > bar);
  }

  private static boolean falls(List<Double> means, int steps) {
    int last = means.size() - 1;
    return CLEARLY_WORSE * means.get(last) < means.get(Math.max(0, last - steps));
  }
}
