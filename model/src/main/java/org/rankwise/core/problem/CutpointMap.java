package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.random.Rng;
import org.rankwise.core.random.StandardNormal;

/**
 * Increasing cutpoints from the log ratios of their gaps, whose shares of the span are uniform. An
 * intercept would trade freely with their middle, and a learned variance with their span, so each
 * of those is free only where it has no such partner, and otherwise stays at the guess.
 */
final class CutpointMap implements ParameterMap {
  private static final double MIDDLE_SD = 3;

  private final double[] guess;
  private final int ratios;
  private final boolean freeMiddle;
  private final boolean freeSpan;

  /** Takes rough cutpoints. If there are none in order, those of equally likely levels serve. */
  CutpointMap(int count, double @Nullable [] rough, boolean freeMiddle, boolean freeSpan) {
    boolean usable =
        rough != null
            && Arrays.stream(rough).allMatch(Double::isFinite)
            && IntStream.range(1, count).allMatch(k -> rough[k] > rough[k - 1]);
    guess =
        usable
            ? Objects.requireNonNull(rough)
            : IntStream.rangeClosed(1, count)
                .mapToDouble(k -> StandardNormal.quantile(k / (count + 1.0)))
                .toArray();
    ratios = Math.max(0, count - 2);
    this.freeMiddle = freeMiddle;
    this.freeSpan = freeSpan && count > 1;
  }

  @Override
  public int size() {
    return ratios + (freeSpan ? 1 : 0) + (freeMiddle ? 1 : 0);
  }

  @Override
  public double[] values(double[] free) {
    int last = guess.length - 1;
    double span = (guess[last] - guess[0]) * (freeSpan ? Math.exp(free[ratios]) : 1);
    double middle = (guess[last] + guess[0]) / 2 + (freeMiddle ? free[size() - 1] : 0);
    double[] shares = shares(free);
    double[] cutpoints = new double[guess.length];
    cutpoints[0] = middle - span / 2;
    for (int k = 0; k < last; k++) {
      cutpoints[k + 1] = cutpoints[k] + span * shares[k];
    }
    return cutpoints;
  }

  /** The Jacobian of the log ratios is the product of the shares. */
  @Override
  public double logPrior(double[] free, double[] gradient) {
    double[] shares = shares(free);
    double sum = Arrays.stream(shares).map(Math::log).sum();
    for (int k = 0; k < ratios; k++) {
      gradient[k] += 1 - shares.length * shares[k];
    }
    for (int k = ratios; k < size(); k++) {
      sum -= 0.5 * Math.pow(free[k] / sdOf(k), 2);
      gradient[k] -= free[k] / (sdOf(k) * sdOf(k));
    }
    return sum;
  }

  @Override
  public double[] draw(Rng rng) {
    double last = Rng.gamma(rng, 1, 1);
    return IntStream.range(0, size())
        .mapToDouble(
            k ->
                k < ratios
                    ? Math.log(Rng.gamma(rng, 1, 1) / last * gap(ratios) / gap(k))
                    : sdOf(k) * rng.normal())
        .toArray();
  }

  private double sdOf(int coordinate) {
    return freeMiddle && coordinate == size() - 1 ? MIDDLE_SD : 1;
  }

  private double gap(int index) {
    return guess[index + 1] - guess[index];
  }

  private double[] shares(double[] free) {
    double[] shares = new double[guess.length - 1];
    Arrays.setAll(shares, k -> gap(k) * (k < ratios ? Math.exp(free[k]) : 1));
    double total = Arrays.stream(shares).sum();
    return Arrays.stream(shares).map(share -> share / total).toArray();
  }
}
