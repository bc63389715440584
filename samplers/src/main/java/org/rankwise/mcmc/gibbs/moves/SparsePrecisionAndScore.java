package org.rankwise.mcmc.gibbs.moves;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.GaussianBatch;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.mcmc.gibbs.conditionals.PrecisionAndScore;

/** The likelihood of each row or column, in one pass over its observed cells. */
final class SparsePrecisionAndScore implements PrecisionAndScore {
  private final MarginSet set;
  private final DMatrixRMaj fixedCoefficients;
  private final double[] observed;
  private final int width;

  /**
   * For each line of the other side, its free features, a one and its fixed features, all times the
   * root of its precision. They lie together because each visit is a cache miss.
   */
  private final DMatrixRMaj others;

  SparsePrecisionAndScore(MarginSet set, int width) {
    this.set = set;
    this.width = width;
    fixedCoefficients = set.coefficients(set.fixed);
    observed =
        set.side == Margin.ROWS ? set.state.cells.values() : set.state.cells.valuesByColumn();
    int span = set.lines.span();
    List<DMatrixRMaj> parts = new ArrayList<>();
    set.free.forEach(term -> parts.add(set.side.opposite(term)));
    parts.add(Matrices.filled(span, 1, 1));
    set.fixed.forEach(term -> parts.add(set.side.opposite(term)));
    others = Matrices.beside(span, parts);
    CommonOps_DDRM.multRows(set.roots, others);
  }

  @Override
  public void read(int[] lines, GaussianBatch into) {
    Group group = new Group(lines);
    for (int done = 0; done < group.longest; done += into.capacity()) {
      int count = Math.min(into.capacity(), group.longest - done);
      for (int n = 0; n < count; n++) {
        group.visit(done + n);
        into.putAll(n, group.roots, others.data, group.from, group.responses);
      }
      into.sum(count);
    }
  }

  /** The lines of one batch, at one cell of each. A line that has run out has a root of zero. */
  private final class Group {
    final double[] roots = new double[GaussianBatch.LANES];
    final int[] from = new int[GaussianBatch.LANES];
    final double[] responses = new double[GaussianBatch.LANES];
    final int longest;
    private final int[] lines;
    private final int[] starts = new int[GaussianBatch.LANES];
    private final int[] sizes = new int[GaussianBatch.LANES];
    private final double[] lineRoots = new double[GaussianBatch.LANES];

    Group(int[] lines) {
      this.lines = lines;
      int most = 0;
      for (int lane = 0; lane < lines.length; lane++) {
        starts[lane] = set.lines.start()[set.from + lines[lane]];
        sizes[lane] = set.lines.size(set.from + lines[lane]);
        lineRoots[lane] = Math.sqrt(set.multipliers[lines[lane]]);
        most = Math.max(most, sizes[lane]);
      }
      longest = most;
    }

    void visit(int n) {
      int[] other = set.lines.other();
      double[] weights = set.state.weights;
      double[] features = others.data;
      for (int lane = 0; lane < lines.length; lane++) {
        if (n >= sizes[lane]) {
          roots[lane] = 0;
          continue;
        }
        int at = starts[lane] + n;
        from[lane] = other[at] * others.numCols;
        responses[lane] = features[from[lane] + width] * observed[at];
        roots[lane] =
            weights == null
                ? lineRoots[lane]
                : lineRoots[lane] * Math.sqrt(weights[set.lines.cell(at)]);
      }
      int fixedWidth = fixedCoefficients.numCols;
      for (int f = 0; f < fixedWidth; f++) {
        for (int lane = 0; lane < lines.length; lane++) {
          responses[lane] -=
              fixedCoefficients.data[lines[lane] * fixedWidth + f]
                  * features[from[lane] + width + 1 + f];
        }
      }
    }
  }
}
