package org.rankwise.core.linalg;

import org.ejml.data.DMatrixRMaj;

/**
 * Sums of outer products of narrow rows. Up to a width of about 32 this keeps pace with OpenBLAS,
 * and threads do not contend as they do for that library's work space.
 */
public final class PanelGram {
  /** Rows packed at a time, so that narrow ones stay in the first-level cache. */
  private static final int TILE = 128;

  private static final int PANEL = 4 * TILE;
  private static final ThreadLocal<PanelGram> OWN = ThreadLocal.withInitial(PanelGram::new);

  /** Four columns to a panel, row after row: a constant stride lets the JIT drop range checks. */
  private double[][] panels = new double[0][];

  private final double[] block = new double[16];

  private PanelGram() {}

  /** Adds factor x rows'rows to the lower triangle of a square row-major target. */
  public static void add(DMatrixRMaj rows, double factor, double[] target) {
    PanelGram work = OWN.get();
    int width = rows.numCols;
    if (4 * work.panels.length < width) {
      work.panels = new double[(width + 3) / 4][PANEL];
    }
    for (int from = 0; from < rows.numRows; from += TILE) {
      int count = Math.min(TILE, rows.numRows - from);
      for (int a = 0; a < width; a += 4) {
        double[] own = work.panels[a / 4];
        pack(rows.data, from * width + a, width, Math.min(4, width - a), count, own);
        for (int b = 0; b <= a; b += 4) {
          if (a == b) {
            work.square(own, 4 * count);
          } else if (width - a <= 2) {
            work.twoByFour(own, work.panels[b / 4], 4 * count);
          } else {
            work.fourByFour(own, work.panels[b / 4], 4 * count);
          }
          work.addBlock(a, b, width, factor, target);
        }
      }
    }
  }

  /** Columns past the last repeat it; their sums are never read. */
  private static void pack(
      double[] rows, int first, int width, int columns, int count, double[] panel) {
    int second = Math.min(1, columns - 1);
    int third = Math.min(2, columns - 1);
    int at = first;
    for (int k = 0; k < 4 * count; k += 4) {
      panel[k] = rows[at];
      panel[k + 1] = rows[at + second];
      panel[k + 2] = rows[at + third];
      panel[k + 3] = rows[at + columns - 1];
      at += width;
    }
  }

  private void addBlock(int a, int b, int width, double factor, double[] target) {
    for (int i = 0; i < Math.min(4, width - a); i++) {
      int at = (a + i) * width + b;
      if (a == b) {
        for (int j = 0; j <= i; j++) {
          target[at + j] += factor * block[4 * i + j];
        }
      } else {
        target[at] += factor * block[4 * i];
        target[at + 1] += factor * block[4 * i + 1];
        target[at + 2] += factor * block[4 * i + 2];
        target[at + 3] += factor * block[4 * i + 3];
      }
    }
  }

  private void fourByFour(double[] x, double[] y, int end) {
    double s00 = 0;
    double s01 = 0;
    double s02 = 0;
    double s03 = 0;
    double s10 = 0;
    double s11 = 0;
    double s12 = 0;
    double s13 = 0;
    double s20 = 0;
    double s21 = 0;
    double s22 = 0;
    double s23 = 0;
    double s30 = 0;
    double s31 = 0;
    double s32 = 0;
    double s33 = 0;
    for (int k = 0; k < end; k += 4) {
      double y0 = y[k];
      double y1 = y[k + 1];
      double y2 = y[k + 2];
      double y3 = y[k + 3];
      s00 += x[k] * y0;
      s01 += x[k] * y1;
      s02 += x[k] * y2;
      s03 += x[k] * y3;
      s10 += x[k + 1] * y0;
      s11 += x[k + 1] * y1;
      s12 += x[k + 1] * y2;
      s13 += x[k + 1] * y3;
      s20 += x[k + 2] * y0;
      s21 += x[k + 2] * y1;
      s22 += x[k + 2] * y2;
      s23 += x[k + 2] * y3;
      s30 += x[k + 3] * y0;
      s31 += x[k + 3] * y1;
      s32 += x[k + 3] * y2;
      s33 += x[k + 3] * y3;
    }
    keep(0, s00, s01, s02, s03);
    keep(1, s10, s11, s12, s13);
    keep(2, s20, s21, s22, s23);
    keep(3, s30, s31, s32, s33);
  }

  private void twoByFour(double[] x, double[] y, int end) {
    double s00 = 0;
    double s01 = 0;
    double s02 = 0;
    double s03 = 0;
    double s10 = 0;
    double s11 = 0;
    double s12 = 0;
    double s13 = 0;
    for (int k = 0; k < end; k += 4) {
      s00 += x[k] * y[k];
      s01 += x[k] * y[k + 1];
      s02 += x[k] * y[k + 2];
      s03 += x[k] * y[k + 3];
      s10 += x[k + 1] * y[k];
      s11 += x[k + 1] * y[k + 1];
      s12 += x[k + 1] * y[k + 2];
      s13 += x[k + 1] * y[k + 3];
    }
    keep(0, s00, s01, s02, s03);
    keep(1, s10, s11, s12, s13);
  }

  private void square(double[] x, int end) {
    double s00 = 0;
    double s10 = 0;
    double s11 = 0;
    double s20 = 0;
    double s21 = 0;
    double s22 = 0;
    double s30 = 0;
    double s31 = 0;
    double s32 = 0;
    double s33 = 0;
    for (int k = 0; k < end; k += 4) {
      s00 += x[k] * x[k];
      s10 += x[k + 1] * x[k];
      s11 += x[k + 1] * x[k + 1];
      s20 += x[k + 2] * x[k];
      s21 += x[k + 2] * x[k + 1];
      s22 += x[k + 2] * x[k + 2];
      s30 += x[k + 3] * x[k];
      s31 += x[k + 3] * x[k + 1];
      s32 += x[k + 3] * x[k + 2];
      s33 += x[k + 3] * x[k + 3];
    }
    keep(0, s00, 0, 0, 0);
    keep(1, s10, s11, 0, 0);
    keep(2, s20, s21, s22, 0);
    keep(3, s30, s31, s32, s33);
  }

  private void keep(int row, double first, double second, double third, double fourth) {
    block[4 * row] = first;
    block[4 * row + 1] = second;
    block[4 * row + 2] = third;
    block[4 * row + 3] = fourth;
  }
}
