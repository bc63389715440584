package org.rankwise.debiased;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;
import org.rankwise.core.check.Checks;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.fit.Summary;

/**
 * Each row's alpha in r_it = alpha_i + b_i'(theta + v_t) + noise, with centred latent factors v and
 * their premia theta. A test refers t = alpha / sd to Student's law, and Benjamini and Hochberg's
 * rule aims to hold the false-discovery rate. N counts the rows and T the columns. Immutable.
 */
public final class AlphaTests {
  /** What a discovery claims. */
  public enum Alternative {
    /** That alpha is not zero. */
    NON_ZERO,
    /** That alpha is above zero. */
    POSITIVE,
    /** The same, counting only the rows whose t exceeds -log(log T) sqrt(log N). */
    POSITIVE_SCREENED
  }

  private final List<Alpha> alphas;
  private final int periods;
  private final int rank;
  private final boolean converged;
  private final List<String> warnings;

  /** An estimate whose error over its sd is Student's t; a very large freedom makes it normal. */
  record Alpha(double value, double sd, double freedom) {
    double statistic() {
      // A constant row has no noise from which to judge it.
      return sd > 0 ? value / sd : 0;
    }

    TDistribution law() {
      return new TDistribution(null, freedom);
    }
  }

  AlphaTests(List<Alpha> alphas, Pilot pilot) {
    this.alphas = alphas;
    periods = pilot.data.table().columns();
    rank = pilot.loadings().numCols;
    converged = pilot.fit().converged();
    warnings = Stream.concat(pilot.fit().warnings().stream(), pilot.warnings.stream()).toList();
  }

  /** Returns a row's alpha with its confidence interval. */
  public Summary alpha(int row, double level) {
    Alpha alpha = alphas.get(row);
    double tail = 0.5 + Checks.fraction("The level", level) / 2;
    double reach = alpha.sd * alpha.law().inverseCumulativeProbability(tail);
    return new Summary(alpha.value, alpha.sd, alpha.value - reach, alpha.value + reach);
  }

  /** Returns each row's p-value. */
  public double[] pValues(Alternative alternative) {
    return alphas.stream()
        .mapToDouble(
            alpha ->
                alternative == Alternative.NON_ZERO
                    ? 2 * alpha.law().cumulativeProbability(-Math.abs(alpha.statistic()))
                    : alpha.law().cumulativeProbability(-alpha.statistic()))
        .toArray();
  }

  /** Returns the least rate at which Benjamini and Hochberg's rule would pick each row. */
  public double[] adjustedPValues(Alternative alternative) {
    double[] p = pValues(alternative);
    double screen =
        alternative == Alternative.POSITIVE_SCREENED
            ? -Math.log(Math.log(periods)) * Math.sqrt(Math.log(p.length))
            : Double.NEGATIVE_INFINITY;
    List<Integer> ranked =
        IntStream.range(0, p.length)
            .filter(i -> alphas.get(i).statistic() > screen)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> p[i]))
            .toList();
    double[] adjusted = Matrices.filled(p.length, 1, 1).data;
    double least = 1;
    for (int k = ranked.size(); k > 0; k--) {
      least = Math.min(least, p[ranked.get(k - 1)] * ranked.size() / k);
      adjusted[ranked.get(k - 1)] = least;
    }
    return adjusted;
  }

  /** Returns the indices of the rows that the rule picks at this false-discovery rate. */
  public int[] discoveries(Alternative alternative, double rate) {
    Checks.fraction("The false-discovery rate", rate);
    double[] adjusted = adjustedPValues(alternative);
    return IntStream.range(0, adjusted.length).filter(i -> adjusted[i] <= rate).toArray();
  }

  /** Returns the number of latent factors. */
  public int rank() {
    return rank;
  }

  /** Tells whether the pilot converged. */
  public boolean converged() {
    return converged;
  }

  /** Returns what the user should know. */
  public List<String> warnings() {
    return warnings;
  }
}
