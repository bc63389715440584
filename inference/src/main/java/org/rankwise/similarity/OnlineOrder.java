package org.rankwise.similarity;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.mode.lasso.Accuracy;

/** The OnMC methods on a whole matrix, whose stored items come first and new ones after. */
final class OnlineOrder {
  private final DMatrixRMaj matrix;
  private final int stored;
  private final Measure measure;
  private final Accuracy accuracy;
  private boolean converged = true;

  /** Takes over the matrix, and corrects it in place. */
  OnlineOrder(DMatrixRMaj matrix, int stored, Measure measure, Accuracy accuracy) {
    this.matrix = matrix;
    this.stored = stored;
    this.measure = measure;
    this.accuracy = accuracy;
  }

  /** OnMC-S. */
  CorrectedMatrix oneByOne() {
    OnlineCorrection online = new OnlineCorrection(block(0, stored), measure, accuracy);
    for (int i = stored; i < matrix.numRows; i++) {
      Reports.advance(accuracy.progress(), "adding items", i - stored, matrix.numRows - stored);
      online.add(Arrays.copyOf(Matrices.rows(matrix, i, i + 1).data, i), matrix.get(i, i));
    }
    return new CorrectedMatrix(
        online.matrix(), online.startConverged(), Map.of("stored", stored, "rank", online.rank()));
  }

  /** OnMC-L, which is OnMC-B if each side fits in one group. */
  CorrectedMatrix inGroups(int storedGroup, int newGroup) {
    int items = matrix.numRows;
    for (int from = 0; from < items; ) {
      int to =
          from
              + (from < stored
                  ? Math.min(storedGroup, stored - from)
                  : Math.min(newGroup, items - from));
      correctGroup(from, to, Math.max(to, stored));
      from = to;
    }
    return new CorrectedMatrix(matrix, converged, Map.of("stored", stored));
  }

  /**
   * Makes a group's own block valid, and then its links to each of the items from {@code later}.
   */
  private void correctGroup(int from, int to, int later) {
    Reports.advance(accuracy.progress(), "correcting", from, matrix.numRows);
    CorrectedMatrix own = NearestValid.to(block(from, to), measure, accuracy);
    converged &= own.converged();
    CommonOps_DDRM.insert(own.matrix(), matrix, from, from);
    if (later < matrix.numRows) {
      DMatrixRMaj links =
          new Ellipsoid(own.matrix())
              .project(
                  CommonOps_DDRM.extract(matrix, from, to, later, matrix.numRows),
                  IntStream.range(later, matrix.numRows)
                      .mapToDouble(i -> matrix.get(i, i))
                      .toArray());
      Arrays.setAll(links.data, k -> measure.bounded(links.data[k]));
      CommonOps_DDRM.insert(links, matrix, from, later);
      CommonOps_DDRM.insert(Matrices.transpose(links), matrix, later, from);
    }
  }

  private DMatrixRMaj block(int from, int to) {
    return CommonOps_DDRM.extract(matrix, from, to, from, to);
  }
}
