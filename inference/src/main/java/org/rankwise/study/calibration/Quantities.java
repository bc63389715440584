package org.rankwise.study.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.simulate.JointDraw;
import org.rankwise.mcmc.simulate.Simulator;
import org.rankwise.mcmc.simulate.TermValue;

/**
 * What one replicate ranks, none of which changes when factors are rotated: the log likelihood, a
 * fitted cell, a noise variance, and each term's sum of squares and one of its entries. The cell,
 * the variance and the entries are picked at random, so that the replicates cover them all.
 */
final class Quantities {
  private final Simulator simulator;
  private final Problem problem;
  private final List<String> names = new ArrayList<>(List.of("log likelihood", "fitted cell"));
  private final int fittedCell;
  private final int varianceIndex;
  private final int[] entries;

  Quantities(Simulator simulator, Problem problem, Rng rng) {
    this.simulator = simulator;
    this.problem = problem;
    Cells cells = problem.cells();
    fittedCell = rng.nextInt(cells.rows() * cells.columns());
    int[] learned =
        IntStream.range(0, cells.count())
            .map(cells::varianceIndex)
            .filter(varianceIndex -> problem.noise().group(varianceIndex) >= 0)
            .toArray();
    varianceIndex = learned.length == 0 ? 0 : learned[rng.nextInt(learned.length)];
    entries = new int[problem.terms().size()];
    for (int t = 0; t < entries.length; t++) {
      WorkingTerm term = problem.terms().get(t);
      int row = rng.nextInt(term.freeRows());
      int column = term.columns().indices()[rng.nextInt(term.columns().size())];
      entries[t] =
          (term.design().isIdentity() ? term.rows().indices()[row] : row) * cells.columns()
              + column;
      names.addAll(List.of(term.name() + " entry", term.name() + " size"));
    }
    if (problem.noise().groups() > 0) {
      names.add("noise");
    }
  }

  List<String> names() {
    return names;
  }

  double[] of(JointDraw truth) {
    return of(
        truth.terms().stream().map(TermValue::matrix).toList(),
        problem.noise().variances(truth.logSd()));
  }

  double[] of(Draw draw) {
    return of(draw.terms().stream().map(Factors::matrix).toList(), draw.variances());
  }

  private double[] of(List<DMatrixRMaj> matrices, double[] variances) {
    Cells cells = problem.cells();
    DMatrixRMaj mean = simulator.mean(matrices);
    double[] values = new double[names.size()];
    for (int cell = 0; cell < cells.count(); cell++) {
      int j = cells.column(cell);
      values[0] +=
          problem.weight(cell)
              * problem
                  .likelihood()
                  .ofColumn(j)
                  .logDensity(
                      cells.values()[cell],
                      mean.get(cells.row(cell), j),
                      variances[cells.varianceIndex(cell)]);
    }
    values[1] = mean.data[fittedCell];
    for (int t = 0; t < entries.length; t++) {
      values[2 + 2 * t] = matrices.get(t).data[entries[t]];
      values[3 + 2 * t] = Matrices.dot(matrices.get(t), matrices.get(t));
    }
    if (problem.noise().groups() > 0) {
      values[values.length - 1] = variances[varianceIndex];
    }
    return values;
  }
}
