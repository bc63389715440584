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
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.prior.Parameter;

/**
 * The columns that have a {@link LinkLikelihood}. Their responses cannot be centred, so the centre
 * is an offset that is added to the sum of the terms, along with the model's own.
 */
public final class Links {
  private final @Nullable LinkLikelihood[] byColumn;
  private final double[] offsets;
  private final double[] typical;
  private final double @Nullable [] cellOffsets;
  private final int count;

  /**
   * Takes each column's centre, ignoring those without a link, and any further offset of each cell.
   */
  public Links(
      Likelihood likelihood, double[] centre, Cells cells, double @Nullable [] cellOffsets) {
    this.cellOffsets = cellOffsets;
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
    typical = offsets.clone();
    for (int cell = 0; cellOffsets != null && cell < cellOffsets.length; cell++) {
      typical[cells.column(cell)] += cellOffsets[cell] / cells.byColumn().size(cells.column(cell));
    }
  }

  /** Returns the distinct likelihoods of a table's columns. */
  public static List<Likelihood> members(Likelihood likelihood) {
    return likelihood.columns().isEmpty()
        ? List.of(likelihood.ofColumn(0))
        : likelihood.columns().stream().distinct().toList();
  }

  /**
   * Tells whether a column's terms act on a scale other than its responses': a link's, or a latent
   * one.
   */
  public static boolean isIndirect(Likelihood own) {
    return own instanceof LinkLikelihood || hasCutpoints(own);
  }

  /** Tells whether a column's responses are intervals of a latent value. */
  public static boolean hasCutpoints(Likelihood own) {
    return own instanceof ParametricLikelihood parametric
        && parametric.parameters().stream().anyMatch(Parameter::isCutpoints);
  }

  /** Tells whether some column {@link #isIndirect}. */
  public static boolean anyIndirect(Likelihood likelihood) {
    return members(likelihood).stream().anyMatch(Links::isIndirect);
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

  /** Returns the offset of a typical cell in a column. */
  public double offset(int column) {
    return typical[column];
  }

  double offset(int column, int cell) {
    return cellOffsets == null ? offsets[column] : offsets[column] + cellOffsets[cell];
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
        link.expand(link.expectation(typical[j]), typical[j], variances[varianceIndex], expansion);
      }
      sums[varianceIndex] = link == null ? 1 / variances[varianceIndex] : expansion[2];
    }
    for (int cell = 0; cell < means.length; cell++) {
      LinkLikelihood link = byColumn[cells.column(cell)];
      if (link != null) {
        int varianceIndex = cells.varianceIndex(cell);
        link.expand(
            cells.values()[cell],
            means[cell] + offset(cells.column(cell), cell),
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
