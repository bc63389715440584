package org.rankwise.similarity;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Checks;
import org.rankwise.core.linalg.Dense;
import org.rankwise.fit.Summary;
import org.rankwise.mcmc.Samples;
import org.rankwise.numerics.definite.Symmetric;

/** A similarity matrix as a {@link Correction} left it. Items are counted from 0. Immutable. */
public final class Similarities {
  private final Correction.Method method;
  private final RawSimilarities raw;
  private final CorrectedMatrix repair;
  private final CompletedVectors.@Nullable Spread spread;
  private final List<String> warnings;
  private final boolean semiDefinite;

  Similarities(
      Correction.Method method,
      RawSimilarities raw,
      CorrectedMatrix repair,
      CompletedVectors.@Nullable Spread spread,
      List<String> warnings) {
    this.method = method;
    this.raw = raw;
    this.repair = repair;
    this.spread = spread;
    this.warnings = List.copyOf(warnings);
    semiDefinite = Symmetric.isSemiDefinite(repair.matrix());
  }

  /** Returns the method that ran, which is never {@code AUTO}. */
  public Correction.Method method() {
    return method;
  }

  /** Returns the measure, as stated or as told from a given matrix's diagonal. */
  public Measure measure() {
    return raw.measure();
  }

  /** Returns the items' names. */
  public List<String> names() {
    return raw.names();
  }

  /** Returns a copy of the estimates. */
  public DMatrixRMaj matrix() {
    return repair.matrix().copy();
  }

  /**
   * Returns a copy of the similarities before correction, with NaN for a pair that was not given.
   */
  public DMatrixRMaj raw() {
    return raw.matrix().copy();
  }

  /**
   * Returns one similarity. Only the model gives an sd and an interval, whose probability is set
   * beforehand by {@link Correction#level}.
   */
  public Summary summary(int first, int second) {
    double estimate = repair.matrix().get(first, second);
    return spread == null
        ? new Summary(estimate, Double.NaN, Double.NaN, Double.NaN)
        : new Summary(
            estimate,
            spread.sd().get(first, second),
            spread.lower().get(first, second),
            spread.upper().get(first, second));
  }

  /** Returns at most {@code count} other items, the most similar first. */
  public int[] neighbours(int item, int count) {
    return IntStream.range(0, names().size())
        .filter(other -> other != item)
        .boxed()
        .sorted(Comparator.comparingDouble(other -> -repair.matrix().get(item, other)))
        .limit(Checks.atLeast("The number of neighbours", 0, count))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /**
   * Tells whether no eigenvalue lies below -1e-10 times the trace. This is checked, not assumed.
   */
  public boolean isPositiveSemiDefinite() {
    return semiDefinite;
  }

  /** Computes the eigenvalues of the estimates, descending, in O(n^3). */
  public double[] eigenvalues() {
    return Dense.eigen(repair.matrix()).values();
  }

  /** Computes those of the raw matrix; there are none if it has holes. */
  public double[] rawEigenvalues() {
    return raw.hasHoles() ? new double[0] : Dense.eigen(raw.matrix()).values();
  }

  /** Tells whether every solver or sampler met its stopping rule. */
  public boolean converged() {
    return repair.converged();
  }

  /** Returns what the method chose or counted, such as "lambda", "rank" or "sweeps". */
  public Map<String, Double> tuning() {
    Map<String, Double> tuning = new TreeMap<>();
    repair.details().forEach((name, value) -> tuning.put(name, value.doubleValue()));
    return Collections.unmodifiableMap(tuning);
  }

  /** Returns the run of the model's sampler, if there was one. */
  public Optional<Samples> samples() {
    return Optional.ofNullable(spread).map(own -> own.posterior().samples());
  }

  /** Returns what the user should know about the data or the run. */
  public List<String> warnings() {
    return warnings;
  }
}
