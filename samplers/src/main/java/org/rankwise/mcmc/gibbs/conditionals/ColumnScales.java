package org.rankwise.mcmc.gibbs.conditionals;

import java.util.Arrays;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.kernel.Slice;
import org.rankwise.prior.Scale;

/**
 * The sds of a matrix's columns: a scale that they share, times each one's own. Either may be
 * fixed.
 */
public final class ColumnScales {
  /** The log sd of each column, the shared scale included. */
  public double[] logs;

  public double logShared;

  private final Scale shared;
  private final Scale own;
  private final double logCentre;

  /** Starts a learned shared scale somewhat below {@code logCentre}, the centre of its prior. */
  public ColumnScales(Scale shared, Scale own, double logCentre, int count) {
    this.shared = shared;
    this.own = own;
    this.logCentre = logCentre;
    logShared = logCentre - (shared.isLearned() ? 1 : 0);
    logs = new double[count];
    Arrays.fill(logs, logShared + Math.log(own.value()));
  }

  public boolean learnsEach() {
    return own.isLearned();
  }

  public boolean learnsShared() {
    return shared.isLearned();
  }

  public double[] values() {
    return Arrays.stream(logs).map(Math::exp).toArray();
  }

  /** Returns the log prior of one column's log sd, given the shared scale. */
  public double logDensity(double candidate) {
    return own.law().logDensity(candidate - logShared);
  }

  /** Returns the log prior of the log shared scale. */
  public double sharedLogDensity(double candidate) {
    return shared.law().logDensity(candidate - logCentre);
  }

  /**
   * Draws each scale given its column, and then the shared one. The entries are s (m + z /
   * sqrt(q)).
   *
   * @param entries how many a column has
   * @param squares each column's sum of q x^2
   * @param products its sum of q m x
   */
  public void draw(double entries, double[] squares, double[] products, Rng rng) {
    for (int k = 0; learnsEach() && k < logs.length; k++) {
      // A new column is zero until it is first drawn, which says nothing of its scale.
      if (squares[k] > 0) {
        logs[k] =
            ScaleDraws.given(entries, squares[k], products[k], this::logDensity, logs[k], rng);
      }
    }
    if (learnsShared() && learnsEach()) {
      logShared =
          Slice.step(
              u ->
                  sharedLogDensity(u)
                      + Arrays.stream(logs).map(log -> own.law().logDensity(log - u)).sum(),
              logShared,
              1.5,
              rng);
    } else if (learnsShared()) {
      double ratio = own.value();
      logShared =
          ScaleDraws.given(
              entries * logs.length,
              Arrays.stream(squares).sum() / (ratio * ratio),
              Arrays.stream(products).sum() / ratio,
              this::sharedLogDensity,
              logShared,
              rng);
      Arrays.fill(logs, logShared + Math.log(ratio));
    }
  }

  /** Multiplies the shared scale, and so each column's, by exp(logFactor). */
  public void shift(double logFactor) {
    logShared += logFactor;
    for (int k = 0; k < logs.length; k++) {
      logs[k] += logFactor;
    }
  }

  /** Adds columns, at the median of the present scales. */
  public void grow(int count) {
    int had = logs.length;
    double typical = Arrays.stream(logs).sorted().skip(had / 2).findFirst().orElse(logShared);
    logs = Arrays.copyOf(logs, count);
    Arrays.fill(logs, had, count, typical);
  }

  public void saveOrRestore(Checkpoint checkpoint) {
    logs = checkpoint.array(logs);
    logShared = checkpoint.number(logShared);
  }
}
