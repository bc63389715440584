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
  /** From this many cells on, copying rows whole saves more than summing lines abreast does. */
  private static final int LONG_LINE = 28;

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
    if (longest >= LONG_LINE) {
      readApart(lines, into);
      return;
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
    int first = set.lines.start()[set.from + line] + skipped;
    double root = Math.sqrt(set.multipliers[line]);
    for (int n = 0, at = first; n < count; n++, at++) {
      int from = other[at] * others.numCols;
      into.put(n, lane, root * rootWeight(at), others.data, from, response(line, at, from + width));
    }
  }

  /** Sums one line after another, a tile of its cells at a time. */
  private void readApart(int[] lines, GaussianBatch into) {
    int[] start = set.lines.start();
    for (int lane = 0; lane < lines.length; lane++) {
      int line = lines[lane];
      for (int first = start[set.from + line];
          first < start[set.from + line + 1];
          first += GaussianBatch.TILE) {
        copy(
            line,
            first,
            into.tile(Math.min(GaussianBatch.TILE, start[set.from + line + 1] - first)));
        into.sumTile();
      }
      into.addTiles(lane, set.multipliers[line]);
    }
  }

  private void copy(int line, int first, DMatrixRMaj tile) {
    int[] other = set.lines.other();
    double[] target = tile.data;
    // These loads do not wait for each other, so their cache misses overlap.
    for (int n = 0; n < tile.numRows; n++) {
      int from = other[first + n] * others.numCols;
      target[n * tile.numCols] = others.data[from];
      target[n * tile.numCols + width] = response(line, first + n, from + width);
    }
    for (int n = 0; n < tile.numRows; n++) {
      System.arraycopy(
          others.data, other[first + n] * others.numCols, target, n * tile.numCols, width);
    }
    for (int n = 0; set.state.weights != null && n < tile.numRows; n++) {
      double root = rootWeight(first + n);
      for (int at = n * tile.numCols; at <= n * tile.numCols + width; at++) {
        target[at] *= root;
      }
    }
  }

  /** Returns the observation at a position less the fixed terms, whose features follow the one. */
  private double response(int line, int at, int one) {
    double scaled = others.data[one] * observed[at];
    int fixedWidth = fixedCoefficients.numCols;
    // A ratings model has one fixed term on either side, which is not worth a loop.
    return fixedWidth == 1
        ? scaled - fixedCoefficients.data[line] * others.data[one + 1]
        : scaled
            - Matrices.dot(
                fixedCoefficients.data, line * fixedWidth, others.data, one + 1, fixedWidth);
  }

  private double rootWeight(int at) {
    double[] weights = set.state.weights;
    return weights == null ? 1 : Math.sqrt(weights[set.lines.cell(at)]);
  }
}
