package org.rankwise.compare;

import java.util.Objects;
import java.util.function.IntFunction;

/** An observation's log density by chain and draw. It keeps the last row that it worked out. */
final class PointwiseLogLikelihood implements IntFunction<double[][]> {
  private final CellDraws cells;
  private int index;
  private CellDraws.Row row;

  PointwiseLogLikelihood(CellDraws cells) {
    this.cells = cells;
    row = cells.new Row(0);
  }

  @Override
  public synchronized double[][] apply(int observation) {
    Objects.checkIndex(observation, cells.model.responses().observations());
    int holder = cells.start(index) <= observation ? index : 0;
    while (cells.start(holder + 1) <= observation) {
      holder++;
    }
    if (holder != index) {
      index = holder;
      row = cells.new Row(index);
    }
    int cell = observation - cells.start(index);
    int length = row.draws() / cells.chains;
    double[][] logs = new double[cells.chains][length];
    for (int s = 0; s < row.draws(); s++) {
      logs[s / length][s % length] =
          row.likelihood(s, cell)
              .logDensity(row.observed(cell), row.mean(s, cell), row.variance(s, cell));
    }
    return logs;
  }
}
