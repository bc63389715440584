package org.rankwise.core.linalg;

import org.ejml.data.DMatrixRMaj;

/** The kernels in plain Java. Several sums are kept in registers, so that they overlap. */
final class ScalarKernels implements Kernels {
  /** Takes two rows by four columns at a time. */
  @Override
  public void multiplyAdd(Product product, Product.Tile tile) {
    int columns = product.target().numCols;
    for (int j = 0; j < columns; j += 4) {
      int top = product.lowerOnly() ? Math.max(tile.top(), j) : tile.top();
      for (int i = top; i < tile.bottom(); i += 2) {
        twoByFour(product, tile, i, j, Math.min(4, columns - j));
      }
    }
  }

  /** Past the last row or column, the last is read again and its sums are dropped. */
  private static void twoByFour(Product product, Product.Tile tile, int i, int j, int count) {
    double[] x = product.a().data;
    double[] y = product.b().data;
    int acrossA = product.acrossA();
    int downB = product.downB();
    int below = i + 1 < tile.bottom() ? product.downA() : 0;
    int second = Math.min(1, count - 1) * product.acrossB();
    int third = Math.min(2, count - 1) * product.acrossB();
    int fourth = (count - 1) * product.acrossB();
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double t0 = 0;
    double t1 = 0;
    double t2 = 0;
    double t3 = 0;
    int atA = i * product.downA() + tile.from() * acrossA;
    int atB = j * product.acrossB() + tile.from() * downB;
    for (int left = tile.to() - tile.from(); left > 0; left--) {
      double upper = x[atA];
      double lower = x[atA + below];
      s0 += upper * y[atB];
      t0 += lower * y[atB];
      s1 += upper * y[atB + second];
      t1 += lower * y[atB + second];
      s2 += upper * y[atB + third];
      t2 += lower * y[atB + third];
      s3 += upper * y[atB + fourth];
      t3 += lower * y[atB + fourth];
      atA += acrossA;
      atB += downB;
    }
    DMatrixRMaj target = product.target();
    double scale = product.scale();
    addRun(
        target.data, i * target.numCols + j, count, scale * s0, scale * s1, scale * s2, scale * s3);
    if (i + 1 < tile.bottom()) {
      addRun(
          target.data,
          (i + 1) * target.numCols + j,
          count,
          scale * t0,
          scale * t1,
          scale * t2,
          scale * t3);
    }
  }

  private static void addRun(
      double[] target,
      int at,
      int count,
      double first,
      double second,
      double third,
      double fourth) {
    target[at] += first;
    if (count > 1) {
      target[at + 1] += second;
    }
    if (count > 2) {
      target[at + 2] += third;
    }
    if (count > 3) {
      target[at + 3] += fourth;
    }
  }

  /** Takes four columns abreast. */
  @Override
  public void solve(DMatrixRMaj lower, boolean transpose, DMatrixRMaj b) {
    int order = lower.numRows;
    int width = b.numCols;
    double[] x = b.data;
    for (int j = 0; j < width; j += 4) {
      // Past the last column, the last is solved again.
      int second = Math.min(1, width - j - 1);
      int third = Math.min(2, width - j - 1);
      int fourth = Math.min(3, width - j - 1);
      for (int done = 0; done < order; done++) {
        int i = transpose ? order - 1 - done : done;
        int own = i * width + j;
        double s0 = x[own];
        double s1 = x[own + second];
        double s2 = x[own + third];
        double s3 = x[own + fourth];
        int entry = transpose ? (i + 1) * order + i : i * order;
        int solved = transpose ? own + width : j;
        int stride = transpose ? order : 1;
        for (int k = 0; k < done; k++) {
          double weight = lower.data[entry];
          s0 -= weight * x[solved];
          s1 -= weight * x[solved + second];
          s2 -= weight * x[solved + third];
          s3 -= weight * x[solved + fourth];
          entry += stride;
          solved += width;
        }
        double inverse = 1 / lower.data[i * order + i];
        x[own] = s0 * inverse;
        x[own + second] = s1 * inverse;
        x[own + third] = s2 * inverse;
        x[own + fourth] = s3 * inverse;
      }
    }
  }

  @Override
  public void addGram(double[] cells, int count, double[] sums, int order, int stride, int lanes) {
    int row = stride * LANES;
    for (int a = 0; a < order; a += 2) {
      for (int b = 0; b <= a; b += 4) {
        for (int lane = 0; lane < lanes; lane++) {
          int upper = a * row + b * LANES + lane;
          int lower = upper + row;
          double s00 = sums[upper];
          double s01 = sums[upper + LANES];
          double s02 = sums[upper + 2 * LANES];
          double s03 = sums[upper + 3 * LANES];
          double s10 = sums[lower];
          double s11 = sums[lower + LANES];
          double s12 = sums[lower + 2 * LANES];
          double s13 = sums[lower + 3 * LANES];

          int x = a * LANES + lane;
          int y = b * LANES + lane;
          for (int cell = 0; cell < count; cell++, x += row, y += row) {
            double x0 = cells[x];
            double x1 = cells[x + LANES];
            s00 += x0 * cells[y];
            s10 += x1 * cells[y];
            s01 += x0 * cells[y + LANES];
            s11 += x1 * cells[y + LANES];
            s02 += x0 * cells[y + 2 * LANES];
            s12 += x1 * cells[y + 2 * LANES];
            s03 += x0 * cells[y + 3 * LANES];
            s13 += x1 * cells[y + 3 * LANES];
          }
          sums[upper] = s00;
          sums[upper + LANES] = s01;
          sums[upper + 2 * LANES] = s02;
          sums[upper + 3 * LANES] = s03;
          sums[lower] = s10;
          sums[lower + LANES] = s11;
          sums[lower + 2 * LANES] = s12;
          sums[lower + 3 * LANES] = s13;
        }
      }
    }
  }

  /** Takes four lanes at a time. */
  @Override
  public void factor(
      double[] gram, double[] prior, double[] lower, int width, int stride, int lanes) {
    int row = stride * LANES;
    for (int lane = 0; lane < lanes; lane += 4) {
      for (int j = 0; j < width; j++) {
        int pivot = j * row + j * LANES + lane;
        for (int at = pivot; at < (width + 1) * row; at += row) {
          double s0 = gram[at] + prior[at];
          double s1 = gram[at + 1] + prior[at + 1];
          double s2 = gram[at + 2] + prior[at + 2];
          double s3 = gram[at + 3] + prior[at + 3];
          for (int back = j * LANES; back > 0; back -= LANES) {
            s0 -= lower[at - back] * lower[pivot - back];
            s1 -= lower[at - back + 1] * lower[pivot - back + 1];
            s2 -= lower[at - back + 2] * lower[pivot - back + 2];
            s3 -= lower[at - back + 3] * lower[pivot - back + 3];
          }
          lower[at] = at == pivot ? 1 / Math.sqrt(s0) : s0 * lower[pivot];
          lower[at + 1] = at == pivot ? 1 / Math.sqrt(s1) : s1 * lower[pivot + 1];
          lower[at + 2] = at == pivot ? 1 / Math.sqrt(s2) : s2 * lower[pivot + 2];
          lower[at + 3] = at == pivot ? 1 / Math.sqrt(s3) : s3 * lower[pivot + 3];
        }
      }
    }
  }

  @Override
  public void solveTransposed(double[] lower, double[] x, int width, int stride, int lanes) {
    for (int i = width - 1; i >= 0; i--) {
      for (int lane = 0; lane < lanes; lane++) {
        int row = i * stride * LANES;
        int own = i * LANES + lane;
        double solved = x[own] * lower[row + own];
        x[own] = solved;
        for (int at = lane; at < own; at += LANES) {
          x[at] -= lower[row + at] * solved;
        }
      }
    }
  }

  @Override
  public void addWeighted(
      double[] gram, double[] x, double[] sums, int order, int stride, int lanes) {
    for (int a = 0; a < order; a++) {
      for (int lane = 0; lane < lanes; lane++) {
        int row = a * stride * LANES;
        double own = x[a * LANES + lane];
        for (int at = lane; at < (a + 1) * LANES; at += LANES) {
          sums[row + at] += gram[row + at] * own * x[at];
        }
      }
    }
  }
}
