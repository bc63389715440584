package org.rankwise.variational.meanfield;

import org.rankwise.core.problem.Cells;

/** The observed cells less the components' means, each with its expected precision. */
final class Residuals {
  final Cells cells;
  final double[] values;
  final double[] precisions;

  /** The Gaussian log likelihood sum(linear x - precision x^2 / 2) of one side x of a component. */
  record NaturalParameters(double[] precision, double[] linear) {
    /** Returns that log likelihood's expectation under a margin. */
    double expected(Factor margin) {
      double sum = 0;
      for (int n = 0; n < linear.length; n++) {
        double mean = margin.mean[n];
        sum += linear[n] * mean - 0.5 * precision[n] * (mean * mean + margin.variance[n]);
      }
      return sum;
    }
  }

  Residuals(Cells cells) {
    this.cells = cells;
    values = cells.values().clone();
    precisions = new double[values.length];
  }

  /** Returns the log likelihood of a component's left side, given its right side. */
  NaturalParameters onRows(int[] rows, Factor right) {
    NaturalParameters natural =
        new NaturalParameters(new double[cells.rows()], new double[cells.rows()]);
    int[] start = cells.byRow().start();
    int[] column = cells.byRow().other();
    for (int i : rows) {
      double precision = 0;
      double linear = 0;
      for (int cell = start[i]; cell < start[i + 1]; cell++) {
        double mean = right.mean[column[cell]];
        precision += precisions[cell] * (mean * mean + right.variance[column[cell]]);
        linear += precisions[cell] * values[cell] * mean;
      }
      natural.precision()[i] = precision;
      natural.linear()[i] = linear;
    }
    return natural;
  }

  /** Returns the log likelihood of a component's right side, given its left side. */
  NaturalParameters onColumns(int[] rows, Factor left) {
    double[] precision = new double[cells.columns()];
    double[] linear = new double[cells.columns()];
    int[] start = cells.byRow().start();
    int[] column = cells.byRow().other();
    for (int i : rows) {
      double mean = left.mean[i];
      double square = mean * mean + left.variance[i];
      for (int cell = start[i]; cell < start[i + 1]; cell++) {
        precision[column[cell]] += precisions[cell] * square;
        linear[column[cell]] += precisions[cell] * values[cell] * mean;
      }
    }
    return new NaturalParameters(precision, linear);
  }

  /** Adds a multiple of a component's mean to the residuals. */
  void add(double factor, int[] rows, Factor left, Factor right) {
    int[] start = cells.byRow().start();
    int[] column = cells.byRow().other();
    for (int i : rows) {
      double scaled = factor * left.mean[i];
      for (int cell = start[i]; cell < start[i + 1]; cell++) {
        values[cell] += scaled * right.mean[column[cell]];
      }
    }
  }
}
