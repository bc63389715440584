package org.rankwise.core.draws;

import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;

/** The matrix M of one term, summarised over draws. */
record TermEstimates(List<String> rowNames, List<String> columnNames, List<Factors> draws)
    implements Estimates {
  @Override
  public DMatrixRMaj mean() {
    DMatrixRMaj mean = new DMatrixRMaj(rowNames.size(), columnNames.size());
    Factors.addAll(draws, mean);
    CommonOps_DDRM.divide(mean, draws.size());
    return mean;
  }

  @Override
  public Summary summary(int row, int column, double level) {
    Objects.checkIndex(row, rowNames.size());
    Objects.checkIndex(column, columnNames.size());
    double[] values = new double[draws.size()];
    for (int s = 0; s < values.length; s++) {
      values[s] = draws.get(s).entry(row, column);
    }
    return Summaries.of(values, level);
  }
}
