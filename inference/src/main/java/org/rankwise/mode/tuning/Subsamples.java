package org.rankwise.mode.tuning;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.mode.lasso.Regression;

/** Random subsets of the rows, by which to tell how stable any estimator's rank is. */
public record Subsamples(int count, int size, long seed, int threads) {
  /** Summarises each subset, drawn without replacement and centred afresh. */
  public <T> List<T> map(Regression data, Function<Regression, T> summary) {
    return Parallel.map(
        count,
        threads,
        s ->
            summary.apply(
                data.onRows(Arrays.copyOf(Rng.stream(seed, s).permutation(data.rows()), size))));
  }

  /** Returns the sample variance, from integer sums so that agreement gives exactly zero. */
  public static double instability(int[] ranks) {
    long sum = Arrays.stream(ranks).asLongStream().sum();
    long squares = Arrays.stream(ranks).mapToLong(rank -> (long) rank * rank).sum();
    return (ranks.length * squares - sum * sum) / (ranks.length * (ranks.length - 1.0));
  }
}
