package org.rankwise.spillover.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.core.linalg.Matrices;

/**
 * Functions of what is known for every unit, whose means reveal the confounders of the incomplete
 * ones. With r the standardised residual of the outcome on treatment, share and the confounders z
 * that have no holes, and t = tanh(r / 2), they are z, z t, r, A r, t^2, A t^2 and t^3. Unlike
 * powers of r, those of t do not hand the fit to a few outlying outcomes.
 */
final class Instruments {
  private Instruments() {}

  /** Returns one row a unit. Together with 1 and A, the columns are linearly independent. */
  static double[][] of(Units units) {
    int count = units.count();
    double[] ones = units.spread(i -> 1);
    double[] treated = Arrays.stream(units.treated()).asDoubleStream().toArray();
    List<double[]> known =
        IntStream.range(0, units.confounders().numCols)
            .mapToObj(k -> Matrices.column(units.confounders(), k))
            .filter(column -> Arrays.stream(column).noneMatch(Double::isNaN))
            .map(Instruments::standardised)
            .toList();
    Span explained = new Span();
    Stream.concat(Stream.of(ones, treated, units.spread(units::share)), known.stream())
        .forEach(explained::add);
    double[] r = standardised(explained.residual(standardised(units.outcome())));
    double[] t = Arrays.stream(r).map(value -> 1 - 2 / (1 + Math.exp(value))).toArray();
    double[] square = product(t, t);
    List<double[]> candidates = new ArrayList<>(known);
    candidates.addAll(
        List.of(r, product(treated, r), square, product(treated, square), product(t, square)));
    known.forEach(column -> candidates.add(product(column, t)));
    Span span = new Span();
    span.add(ones);
    span.add(treated);
    List<double[]> kept = new ArrayList<>();
    for (double[] candidate : candidates) {
      if (span.add(candidate)) {
        kept.add(candidate);
      }
    }
    double[][] rows = new double[count][kept.size()];
    for (int k = 0; k < kept.size(); k++) {
      for (int j = 0; j < count; j++) {
        rows[j][k] = kept.get(k)[j];
      }
    }
    return rows;
  }

  private static double[] standardised(double[] raw) {
    return Standardised.of(raw, j -> true).values();
  }

  private static double[] product(double[] a, double[] b) {
    double[] product = new double[a.length];
    Arrays.setAll(product, j -> a[j] * b[j]);
    return product;
  }
}
