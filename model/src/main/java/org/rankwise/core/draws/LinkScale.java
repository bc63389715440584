package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Links;
import org.rankwise.core.problem.Offset;
import org.rankwise.model.Model;

/**
 * A fit with binary, count or ordinal columns, seen as terms plus noise on the scale of the link.
 * The noise variance of a column is the inverse of its cells' average Fisher information.
 */
final class LinkScale {
  /** Each draw costs a pass over the cells. */
  private static final int MOST_DRAWS = 20;

  private final MeanSurface terms;
  private final boolean[] indirect;
  private final Links links;
  private final Cells cells;

  LinkScale(Model model, Cells cells) {
    terms = MeanSurface.ofFittedRows(model, term -> true);
    indirect = new boolean[cells.columns()];
    for (int j = 0; j < indirect.length; j++) {
      indirect[j] = Links.isIndirect(model.likelihood().ofColumn(j));
    }
    this.cells = cells;
    links =
        new Links(model.likelihood(), new double[cells.columns()], cells, Offset.remainder(model));
  }

  /** Returns the sd of the Gaussian noise that would hide as much, row sets by columns. */
  static DMatrixRMaj noiseSds(DrawFit fit) {
    LinkScale scale = new LinkScale(fit.model(), new Cells(fit.model().responses()));
    DMatrixRMaj sds = fit.noise().mean();
    double[] variances = Arrays.stream(sds.data).map(sd -> sd * sd).toArray();
    double[] information = new double[variances.length];
    List<Draw> draws = Draw.evenlySpaced(fit.fullDraws(), MOST_DRAWS);
    for (Draw draw : draws) {
      double[] own = scale.links.information(scale.cells, scale.means(draw), variances);
      Arrays.setAll(
          information,
          varianceIndex -> information[varianceIndex] + own[varianceIndex] / draws.size());
    }
    Arrays.setAll(sds.data, varianceIndex -> 1 / Math.sqrt(information[varianceIndex]));
    return sds;
  }

  /** Tells whether a cell's column has a link or cutpoints. */
  boolean isLinked(int cell) {
    return indirect[cells.column(cell)];
  }

  /** Returns the sum of the terms at each cell. */
  double[] means(Draw draw) {
    return terms.atCells(draw, cells);
  }

  /** Returns each cell's noise sd under a draw with these means, and 0 where there is no link. */
  double[] noiseSds(Draw draw, double[] means) {
    double[] information = links.information(cells, means, draw.variances());
    return IntStream.range(0, means.length)
        .mapToDouble(
            cell -> isLinked(cell) ? 1 / Math.sqrt(information[cells.varianceIndex(cell)]) : 0)
        .toArray();
  }
}
