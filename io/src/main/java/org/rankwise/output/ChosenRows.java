package org.rankwise.output;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;

/** Some estimates' rows, in any order and under any names. */
record ChosenRows(Estimates whole, List<String> rowNames, List<Integer> places)
    implements Estimates {
  /** Returns all the rows, with a prefix before each name. */
  static ChosenRows prefixed(Estimates whole, String prefix) {
    return new ChosenRows(
        whole,
        whole.rowNames().stream().map(name -> prefix + name).toList(),
        IntStream.range(0, whole.rowNames().size()).boxed().toList());
  }

  @Override
  public List<String> columnNames() {
    return whole.columnNames();
  }

  @Override
  public DMatrixRMaj mean() {
    return Matrices.rows(whole.mean(), places.stream().mapToInt(Integer::intValue).toArray());
  }

  @Override
  public Summary summary(int row, int column, double level) {
    return whole.summary(places.get(row), column, level);
  }
}
