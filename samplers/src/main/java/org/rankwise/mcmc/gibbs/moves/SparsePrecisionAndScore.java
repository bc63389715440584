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
    int longest = 0;
    for (int line : lines) {
      longest = Math.max(longest, set.lines.size(set.from + line));
    }
    for (int done = 0; done < longest; done += into.capacity()) {
      int count = Math.min(into.capacity(), longest - done);
      for (int lane = 0; lane < lines.length; lane++) {
        int own = Math.max(0, Math.min(count, set.lines.size(set.from + lines[lane]) - done));
        gather(lines[lane], done, own, lane, into);
        into.blank(own, count, lane);
      }
      into.sum(count);
    }
  }

  private void gather(int line, int skipped, int count, int lane, GaussianBatch into) {
    int[] other = set.lines.other();
    double[] weights = set.state.weights;
    double[] features = others.data;
    int fixedWidth = fixedCoefficients.numCols;
    int first = set.lines.start()[set.from + line] + skipped;
    double root = Math.sqrt(set.multipliers[line]);
    for (int n = 0; n < count; n++) {
      int from = other[first + n] * others.numCols;
      double response = features[from + width] * observed[first + n];
      for (int f = 0; f < fixedWidth; f++) {
        response -= fixedCoefficients.data[line * fixedWidth + f] * features[from + width + 1 + f];
      }
      double own = weights == null ? root : root * Math.sqrt(weights[set.lines.cell(first + n)]);
      into.put(n, lane, own, features, from, response);
    }
  }
}
