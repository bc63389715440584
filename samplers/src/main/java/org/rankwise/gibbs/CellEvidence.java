package org.rankwise.gibbs;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;
import org.rankwise.problem.Lines;

/** Evidence gathered from the observed cells of each row or column. */
final class CellEvidence implements LineEvidence {
  /** Multiplications above which a line's features are gathered for a matrix product. */
  private static final int GATHER_WORK = 4000;

  private final Lines lines;
  private final DMatrixRMaj features;
  private final double @Nullable [] linePrecision;
  private final double @Nullable [] weights;
  private final DMatrixRMaj gradients;

  /** The curvature of a line with no holes, where all cells count alike. */
  private final @Nullable DMatrixRMaj complete;

  private CellEvidence(
      GibbsState state,
      Lines lines,
      DMatrixRMaj features,
      double @Nullable [] linePrecision,
      DMatrixRMaj gradients) {
    this.lines = lines;
    this.features = features;
    this.linePrecision = linePrecision;
    this.gradients = gradients;
    weights = state.weights;
    complete =
        weights == null && !state.cells.hasRepeats() && state.cells.isDense()
            ? Dense.gram(features)
            : null;
  }

  /** Returns the evidence on each row's factors, given the loadings. */
  static CellEvidence forRows(GibbsState state, DMatrixRMaj loadings) {
    double[] roots = Arrays.stream(state.precisions()).map(Math::sqrt).toArray();
    return new CellEvidence(
        state,
        state.cells.byRow(),
        Matrices.scaleRows(loadings, roots),
        null,
        state.cells.times(state.slopes(), loadings));
  }

  /** Returns the evidence on each column's loadings, given the rows' features. */
  static CellEvidence forColumns(GibbsState state, DMatrixRMaj features) {
    return new CellEvidence(
        state,
        state.cells.byColumn(),
        features,
        state.precisions(),
        state.cells.transposeTimes(state.slopes(), features));
  }

  @Override
  public void curvature(int line, double[] target) {
    double precision = linePrecision == null ? 1 : linePrecision[line];
    if (complete != null && 2 * lines.size(line) > lines.span()) {
      for (int k = 0; k < target.length; k++) {
        target[k] = precision * complete.data[k];
      }
      if (lines.size(line) < lines.span()) {
        addSquares(Matrices.rows(features, lines.holes(line)), -precision, target);
      }
      return;
    }
    DMatrixRMaj seen = Matrices.rows(features, lines.observed(line));
    for (int n = 0; weights != null && n < seen.numRows; n++) {
      double root = Math.sqrt(weights[lines.cell(lines.start()[line] + n)]);
      for (int k = n * seen.numCols; k < (n + 1) * seen.numCols; k++) {
        seen.data[k] *= root;
      }
    }
    Arrays.fill(target, 0);
    addSquares(seen, precision, target);
  }

  @Override
  public void gradient(int line, double[] target) {
    System.arraycopy(gradients.data, line * target.length, target, 0, target.length);
  }

  @Override
  public boolean isTypical(int line) {
    return complete != null && linePrecision == null && lines.size(line) == lines.span();
  }

  /** Adds factor x rows'rows to the lower triangle of the target. */
  private static void addSquares(DMatrixRMaj rows, double factor, double[] target) {
    int width = rows.numCols;
    if ((long) rows.numRows * width * width >= GATHER_WORK) {
      double[] gram = Dense.gram(rows).data;
      for (int k = 0; k < target.length; k++) {
        target[k] += factor * gram[k];
      }
      return;
    }
    double[] f = rows.data;
    // Four rows at a time, so that the target is loaded and stored a quarter as often. Rows past
    // the end repeat the first with weight zero.
    for (int n = 0; n < rows.numRows; n += 4) {
      int left = rows.numRows - n;
      int first = n * width;
      int second = left > 1 ? first + width : first;
      int third = left > 2 ? first + 2 * width : first;
      int fourth = left > 3 ? first + 3 * width : first;
      for (int a = 0; a < width; a++) {
        double byFirst = factor * f[first + a];
        double bySecond = left > 1 ? factor * f[second + a] : 0;
        double byThird = left > 2 ? factor * f[third + a] : 0;
        double byFourth = left > 3 ? factor * f[fourth + a] : 0;
        for (int b = 0; b <= a; b++) {
          target[a * width + b] +=
              byFirst * f[first + b]
                  + bySecond * f[second + b]
                  + byThird * f[third + b]
                  + byFourth * f[fourth + b];
        }
      }
    }
  }
}
