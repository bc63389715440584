package org.rankwise.core.draws;

import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;

/** The matrix M of one term, summarised over draws. */
record TermEstimates(List<String> rowNames, List<String> columnNames, List<Factors> draws)
    implements Estimates {
  @Override
  public DMatrixRMaj mean() {
    DMatrixRMaj mean = new DMatrixRMaj(rowNames.size(), columnNames.size());
    double weight = 1.0 / draws.size();
    for (Factors draw : draws) {
      DMatrixRMaj left = draw.left();
      if (left == null) {
        CommonOps_DDRM.addEquals(mean, weight, draw.matrix());
      } else {
        Dense.addOuter(weight, left, draw.right(), mean);
      }
    }
    return mean;
  }

  @Override
  public Summary summary(int row, int column, double level) {
    Objects.checkIndex(row, rowNames.size());
    Objects.checkIndex(column, columnNames.size());
    return Summaries.of(
        draws.stream().mapToDouble(draw -> draw.entry(row, column)).toArray(), level);
  }
}
