package org.rankwise.core.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.ejml.data.DMatrixRMaj;

/**
 * The kernels on the processor's vector unit. They use no masks, which JDK 17 does not compile
 * well, so columns that do not fill a vector go through a padded copy.
 */
final class VectorKernels implements Kernels {
  private static final int WIDTH =
      Integer.getInteger(
          "rankwise.lanes", Math.min(LANES, DoubleVector.SPECIES_PREFERRED.length()));
  private static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(double.class, VectorShape.forBitSize(64 * WIDTH));

  /** A vector's width of adjacent columns: row n starts at {@code first + n * stride}. */
  private record Panel(double[] values, int first, int stride) {
    /** Copies {@code count} columns, whose entry (n, j) is at {@code first + n down + j across}. */
    static Panel packed(double[] source, int first, int down, int across, int rows, int count) {
      double[] values = new double[rows * WIDTH];
      for (int j = 0; j < count; j++) {
        for (int to = j, from = first + j * across; to < values.length; to += WIDTH, from += down) {
          values[to] = source[from];
        }
      }
      return new Panel(values, 0, WIDTH);
    }

    void unpack(double[] target, int start, int down, int count) {
      for (int j = 0; j < count; j++) {
        for (int from = j, to = start + j; from < values.length; from += WIDTH, to += down) {
          target[to] = values[from];
        }
      }
    }
  }

  @Override
  public void multiplyAdd(Product product, Product.Tile tile) {
    DMatrixRMaj target = product.target();
    int columns = target.numCols;
    for (int j = 0, taken; j < columns; j += taken * WIDTH) {
      taken = !product.transposeB() && j + 2 * WIDTH <= columns ? 2 : 1;
      int top = product.lowerOnly() ? Math.max(tile.top(), j) : tile.top();
      if (top >= tile.bottom()) {
        return;
      }
      int count = Math.min(WIDTH, columns - j);
      double[] b = product.b().data;
      int first = tile.from() * product.downB() + j * product.acrossB();
      int inner = tile.to() - tile.from();
      int firstA = top * product.downA() + tile.from() * product.acrossA();
      if (taken == 2) {
        Panel sums = new Panel(target.data, top * columns + j, columns);
        addTwoPanels(
            product, firstA, tile.bottom() - top, inner, new Panel(b, first, columns), sums);
        continue;
      }
      // Lanes past the last column may hold the next row's entries, as their sums are dropped.
      Panel right =
          !product.transposeB() && first + (inner - 1) * columns + WIDTH <= b.length
              ? new Panel(b, first, columns)
              : Panel.packed(b, first, product.downB(), product.acrossB(), inner, count);
      Panel sums =
          count == WIDTH
              ? new Panel(target.data, top * columns + j, columns)
              : Panel.packed(
                  target.data, top * columns + j, columns, 1, tile.bottom() - top, count);
      addPanel(product, firstA, tile.bottom() - top, inner, right, sums);
      if (count < WIDTH) {
        sums.unpack(target.data, top * columns + j, columns, count);
      }
    }
  }

  /** Takes four rows at a time. Past the last row, the last is read again and stored again. */
  private static void addPanel(
      Product product, int first, int rows, int inner, Panel right, Panel sums) {
    double[] a = product.a().data;
    double[] b = right.values;
    double[] c = sums.values;
    int down = product.downA();
    int across = product.acrossA();
    int stride = right.stride;
    DoubleVector scale = spread(product.scale());
    for (int i = 0; i < rows; i += 4) {
      int second = Math.min(1, rows - i - 1);
      int third = Math.min(2, rows - i - 1);
      int fourth = Math.min(3, rows - i - 1);
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      int atA = first + i * down;
      int atB = right.first;
      for (int k = 0; k < inner; k++, atA += across, atB += stride) {
        DoubleVector y = load(b, atB);
        s0 = s0.add(y.mul(spread(a[atA])));
        s1 = s1.add(y.mul(spread(a[atA + second * down])));
        s2 = s2.add(y.mul(spread(a[atA + third * down])));
        s3 = s3.add(y.mul(spread(a[atA + fourth * down])));
      }
      int at = sums.first + i * sums.stride;
      s0 = load(c, at).add(s0.mul(scale));
      s1 = load(c, at + second * sums.stride).add(s1.mul(scale));
      s2 = load(c, at + third * sums.stride).add(s2.mul(scale));
      s3 = load(c, at + fourth * sums.stride).add(s3.mul(scale));
      s0.intoArray(c, at);
      s1.intoArray(c, at + second * sums.stride);
      s2.intoArray(c, at + third * sums.stride);
      s3.intoArray(c, at + fourth * sums.stride);
    }
  }

  /** The same for a panel and the one beside it, which share the loads of a. */
  private static void addTwoPanels(
      Product product, int first, int rows, int inner, Panel right, Panel sums) {
    double[] a = product.a().data;
    double[] b = right.values;
    int down = product.downA();
    int across = product.acrossA();
    int stride = right.stride;
    double[] c = sums.values;
    DoubleVector scale = spread(product.scale());
    for (int i = 0; i < rows; i += 4) {
      int second = Math.min(1, rows - i - 1);
      int third = Math.min(2, rows - i - 1);
      int fourth = Math.min(3, rows - i - 1);
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      DoubleVector t0 = s0;
      DoubleVector t1 = s0;
      DoubleVector t2 = s0;
      DoubleVector t3 = s0;
      int atA = first + i * down;
      int atB = right.first;
      for (int k = 0; k < inner; k++, atA += across, atB += stride) {
        DoubleVector y = load(b, atB);
        DoubleVector z = load(b, atB + WIDTH);
        DoubleVector x0 = spread(a[atA]);
        DoubleVector x1 = spread(a[atA + second * down]);
        DoubleVector x2 = spread(a[atA + third * down]);
        DoubleVector x3 = spread(a[atA + fourth * down]);
        s0 = s0.add(y.mul(x0));
        t0 = t0.add(z.mul(x0));
        s1 = s1.add(y.mul(x1));
        t1 = t1.add(z.mul(x1));
        s2 = s2.add(y.mul(x2));
        t2 = t2.add(z.mul(x2));
        s3 = s3.add(y.mul(x3));
        t3 = t3.add(z.mul(x3));
      }
      int at = sums.first + i * sums.stride;
      s0 = load(c, at).add(s0.mul(scale));
      t0 = load(c, at + WIDTH).add(t0.mul(scale));
      s1 = load(c, at + second * sums.stride).add(s1.mul(scale));
      t1 = load(c, at + second * sums.stride + WIDTH).add(t1.mul(scale));
      s2 = load(c, at + third * sums.stride).add(s2.mul(scale));
      t2 = load(c, at + third * sums.stride + WIDTH).add(t2.mul(scale));
      s3 = load(c, at + fourth * sums.stride).add(s3.mul(scale));
      t3 = load(c, at + fourth * sums.stride + WIDTH).add(t3.mul(scale));
      s0.intoArray(c, at);
      t0.intoArray(c, at + WIDTH);
      s1.intoArray(c, at + second * sums.stride);
      t1.intoArray(c, at + second * sums.stride + WIDTH);
      s2.intoArray(c, at + third * sums.stride);
      t2.intoArray(c, at + third * sums.stride + WIDTH);
      s3.intoArray(c, at + fourth * sums.stride);
      t3.intoArray(c, at + fourth * sums.stride + WIDTH);
    }
  }

  @Override
  public void solve(DMatrixRMaj lower, boolean transpose, DMatrixRMaj b) {
    for (int j = 0; j < b.numCols; j += WIDTH) {
      int count = Math.min(WIDTH, b.numCols - j);
      Panel panel = Panel.packed(b.data, j, b.numCols, 1, b.numRows, count);
      substitute(lower.data, lower.numRows, transpose, panel.values);
      panel.unpack(b.data, j, b.numCols, count);
    }
  }

  private static void substitute(double[] lower, int order, boolean transpose, double[] x) {
    int stride = transpose ? order : 1;
    for (int done = 0; done < order; done++) {
      int i = transpose ? order - 1 - done : done;
      DoubleVector sum = load(x, i * WIDTH);
      int entry = transpose ? (i + 1) * order + i : i * order;
      int solved = transpose ? (i + 1) * WIDTH : 0;
      for (int k = 0; k < done; k++, entry += stride, solved += WIDTH) {
        sum = sum.sub(load(x, solved).mul(spread(lower[entry])));
      }
      sum.mul(spread(1 / lower[i * order + i])).intoArray(x, i * WIDTH);
    }
  }

  @Override
  public void addGram(double[] cells, int count, double[] sums, int order, int stride, int lanes) {
    int row = stride * LANES;
    for (int a = 0; a < order; a += 2) {
      for (int b = 0; b <= a; b += 4) {
        for (int lane = 0; lane < lanes; lane += WIDTH) {
          twoByFour(
              cells,
              count,
              a * LANES + lane,
              b * LANES + lane,
              row,
              sums,
              a * row + b * LANES + lane);
        }
      }
    }
  }

  private static void twoByFour(
      double[] cells, int count, int x, int y, int row, double[] sums, int upper) {
    int lower = upper + row;
    DoubleVector s00 = load(sums, upper);
    DoubleVector s01 = load(sums, upper + LANES);
    DoubleVector s02 = load(sums, upper + 2 * LANES);
    DoubleVector s03 = load(sums, upper + 3 * LANES);
    DoubleVector s10 = load(sums, lower);
    DoubleVector s11 = load(sums, lower + LANES);
    DoubleVector s12 = load(sums, lower + 2 * LANES);
    DoubleVector s13 = load(sums, lower + 3 * LANES);
    for (int cell = 0, at = 0; cell < count; cell++, at += row) {
      DoubleVector x0 = load(cells, at + x);
      DoubleVector x1 = load(cells, at + x + LANES);
      DoubleVector y0 = load(cells, at + y);
      DoubleVector y1 = load(cells, at + y + LANES);
      DoubleVector y2 = load(cells, at + y + 2 * LANES);
      DoubleVector y3 = load(cells, at + y + 3 * LANES);
      s00 = s00.add(x0.mul(y0));
      s01 = s01.add(x0.mul(y1));
      s02 = s02.add(x0.mul(y2));
      s03 = s03.add(x0.mul(y3));
      s10 = s10.add(x1.mul(y0));
      s11 = s11.add(x1.mul(y1));
      s12 = s12.add(x1.mul(y2));
      s13 = s13.add(x1.mul(y3));
    }
    s00.intoArray(sums, upper);
    s01.intoArray(sums, upper + LANES);
    s02.intoArray(sums, upper + 2 * LANES);
    s03.intoArray(sums, upper + 3 * LANES);
    s10.intoArray(sums, lower);
    s11.intoArray(sums, lower + LANES);
    s12.intoArray(sums, lower + 2 * LANES);
    s13.intoArray(sums, lower + 3 * LANES);
  }

  @Override
  public void factor(
      double[] gram, double[] prior, double[] lower, int width, int stride, int lanes) {
    int row = stride * LANES;
    for (int lane = 0; lane < lanes; lane += WIDTH) {
      for (int j = 0; j < width; j++) {
        int pivot = j * row + j * LANES + lane;
        invertPivot(gram, prior, lower, pivot, j * LANES);
        for (int i = j + 1; i <= width; i += 4) {
          fourBelow(gram, prior, lower, pivot, j * LANES, pivot + (i - j) * row, row);
        }
      }
    }
  }

  private static void invertPivot(
      double[] gram, double[] prior, double[] lower, int pivot, int reach) {
    DoubleVector sum = load(gram, pivot).add(load(prior, pivot));
    for (int at = pivot - reach; at < pivot; at += LANES) {
      DoubleVector entry = load(lower, at);
      sum = sum.sub(entry.mul(entry));
    }
    spread(1).div(sum.sqrt()).intoArray(lower, pivot);
  }

  private static void fourBelow(
      double[] gram, double[] prior, double[] lower, int pivot, int reach, int at, int row) {
    DoubleVector s0 = load(gram, at).add(load(prior, at));
    DoubleVector s1 = load(gram, at + row).add(load(prior, at + row));
    DoubleVector s2 = load(gram, at + 2 * row).add(load(prior, at + 2 * row));
    DoubleVector s3 = load(gram, at + 3 * row).add(load(prior, at + 3 * row));
    for (int back = -reach; back < 0; back += LANES) {
      DoubleVector shared = load(lower, pivot + back);
      s0 = s0.sub(load(lower, at + back).mul(shared));
      s1 = s1.sub(load(lower, at + row + back).mul(shared));
      s2 = s2.sub(load(lower, at + 2 * row + back).mul(shared));
      s3 = s3.sub(load(lower, at + 3 * row + back).mul(shared));
    }
    DoubleVector inverse = load(lower, pivot);
    s0.mul(inverse).intoArray(lower, at);
    s1.mul(inverse).intoArray(lower, at + row);
    s2.mul(inverse).intoArray(lower, at + 2 * row);
    s3.mul(inverse).intoArray(lower, at + 3 * row);
  }

  @Override
  public void solveTransposed(double[] lower, double[] x, int width, int stride, int lanes) {
    for (int lane = 0; lane < lanes; lane += WIDTH) {
      for (int i = width - 1; i >= 0; i--) {
        eliminate(lower, i * stride * LANES, x, lane, i * LANES + lane);
      }
    }
  }

  private static void eliminate(double[] lower, int row, double[] x, int first, int own) {
    DoubleVector solved = load(x, own).mul(load(lower, row + own));
    solved.intoArray(x, own);
    for (int at = first; at < own; at += LANES) {
      load(x, at).sub(load(lower, row + at).mul(solved)).intoArray(x, at);
    }
  }

  @Override
  public void addWeighted(
      double[] gram, double[] x, double[] sums, int order, int stride, int lanes) {
    for (int lane = 0; lane < lanes; lane += WIDTH) {
      for (int a = 0; a < order; a++) {
        addWeightedRow(gram, a * stride * LANES, x, lane, a * LANES + lane, sums);
      }
    }
  }

  private static void addWeightedRow(
      double[] gram, int row, double[] x, int first, int own, double[] sums) {
    DoubleVector weight = load(x, own);
    for (int at = first; at <= own; at += LANES) {
      load(sums, row + at)
          .add(load(gram, row + at).mul(weight).mul(load(x, at)))
          .intoArray(sums, row + at);
    }
  }

  private static DoubleVector load(double[] values, int at) {
    return DoubleVector.fromArray(SPECIES, values, at);
  }

  private static DoubleVector spread(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }
}
