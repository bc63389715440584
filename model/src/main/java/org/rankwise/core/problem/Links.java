package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.LinkLikelihood;

/**
 * The columns that have a {@link LinkLikelihood}. Their responses cannot be centred, so the centre
 * is an offset that is added to the sum of the terms.
 */
public final class Links {
  private final @Nullable LinkLikelihood[] byColumn;
  private final double[] offsets;
  private final int count;

  /** Takes each column's centre; those of other columns are ignored. */
  public Links(Likelihood likelihood, double[] centre) {
    byColumn = new LinkLikelihood[centre.length];
    offsets = new double[centre.length];
    int found = 0;
    for (int j = 0; j < centre.length; j++) {
      if (likelihood.ofColumn(j) instanceof LinkLikelihood link) {
        byColumn[j] = link;
        offsets[j] = centre[j];
        found++;
      }
    }
    count = found;
  }

  /** Returns the distinct likelihoods of a table's columns. */
  public static List<Likelihood> members(Likelihood likelihood) {
    return likelihood.columns().isEmpty()
        ? List.of(likelihood)
        : likelihood.columns().stream().distinct().toList();
  }

  /** Tells whether some column has a link. */
  public static boolean anyIn(Likelihood likelihood) {
    return members(likelihood).stream().anyMatch(LinkLikelihood.class::isInstance);
  }

  /**
   * Returns the link of each column's average, with one more observation so that it is finite. An
   * empty column gets the mean of those that share its likelihood. If {@code pooled}, they all get
   * the link of their joint average.
   */
  static double[] centres(Table y, Likelihood likelihood, boolean pooled) {
    double[] sums = new double[y.columns()];
    double[] counts = new double[y.columns()];
    y.forEach(
        (i, j, value) -> {
          sums[j] += value;
          counts[j]++;
        });
    double[] centres = new double[y.columns()];
    IntStream.range(0, y.columns())
        .boxed()
        .collect(Collectors.groupingBy(likelihood::ofColumn))
        .forEach(
            (own, alike) -> {
              if (own instanceof LinkLikelihood link) {
                double overall =
                    (alike.stream().mapToDouble(j -> sums[j]).sum() + link.expectation(0))
                        / (alike.stream().mapToDouble(j -> counts[j]).sum() + 1);
                // Counts can differ by orders of magnitude, and the largest must not lift the
                // least.
                double extra =
                    Double.isFinite(link.curvatureBound(1))
                        ? overall
                        : Math.min(overall, link.expectation(0));
                alike.forEach(
                    j ->
                        centres[j] =
                            link.link(pooled ? overall : (sums[j] + extra) / (counts[j] + 1)));
                double mean =
                    alike.stream()
                        .filter(j -> counts[j] > 0)
                        .mapToDouble(j -> centres[j])
                        .average()
                        .orElse(0);
                alike.forEach(j -> centres[j] = counts[j] > 0 ? centres[j] : mean);
              }
            });
    return centres;
  }

  /** Returns the number of columns that have a link. */
  public int count() {
    return count;
  }

  /** Returns a column's likelihood, if it has a link. */
  public @Nullable LinkLikelihood at(int column) {
    return byColumn[column];
  }

  /** Returns what is added to the sum of a column's terms. */
  public double offset(int column) {
    return offsets[column];
  }

  /**
   * Returns what a typical cell of each noise variance says about its mean: the precision or, under
   * a link, the average curvature of the log density, with one more cell at the offset.
   */
  public double[] information(Cells cells, double[] means, double[] variances) {
    double[] sums = new double[variances.length];
    double[] counts = Matrices.filled(variances.length, 1, 1).data;
    double[] expansion = new double[3];
    for (int varianceIndex = 0; varianceIndex < sums.length; varianceIndex++) {
      int j = varianceIndex % offsets.length;
      LinkLikelihood link = byColumn[j];
      if (link != null) {
        link.expand(link.expectation(offsets[j]), offsets[j], variances[varianceIndex], expansion);
      }
      sums[varianceIndex] = link == null ? 1 / variances[varianceIndex] : expansion[2];
    }
    for (int cell = 0; cell < means.length; cell++) {
      LinkLikelihood link = byColumn[cells.column(cell)];
      if (link != null) {
        int varianceIndex = cells.varianceIndex(cell);
        link.expand(
            cells.values()[cell],
            means[cell] + offsets[cells.column(cell)],
            variances[varianceIndex],
            expansion);
        sums[varianceIndex] += expansion[2];
        counts[varianceIndex]++;
      }
    }
    Arrays.setAll(sums, varianceIndex -> sums[varianceIndex] / counts[varianceIndex]);
    return sums;
  }
}
