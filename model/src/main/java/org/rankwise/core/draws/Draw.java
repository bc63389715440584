package org.rankwise.core.draws;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;

/**
 * One value of a model's parameters: each term's factors, in order, the noise variance of each
 * column within each row set, and the named blocks of all else that is learned.
 */
public record Draw(List<Factors> terms, double[] variances, List<ParameterBlock> parameters) {
  /** A draw with no named blocks. */
  public Draw(List<Factors> terms, double[] variances) {
    this(terms, variances, List.of());
  }

  /**
   * Returns a cell's likelihood under this draw.
   *
   * @param row negative for a row that was not fitted
   * @param observed the cell's observation, or NaN for a new one
   */
  public Likelihood likelihood(Model model, int row, int column, double observed) {
    Likelihood own = ParameterBlock.bind(model.likelihood().ofColumn(column), parameters, column);
    return row >= 0 && model.likelihood() instanceof CellLikelihood cells
        ? cells.ofCell(own, row, column, observed)
        : own;
  }

  /** Returns at most {@code most} of the draws, spread evenly over them all. */
  public static List<Draw> evenlySpaced(List<Draw> draws, int most) {
    int count = Math.min(most, draws.size());
    return IntStream.range(0, count)
        .mapToObj(k -> draws.get((int) ((long) k * draws.size() / count)))
        .toList();
  }

  /** Returns the noise variance at a cell of the fitted table. */
  public double variance(Table table, int row, int column) {
    return variances[varianceIndex(table, row, column)];
  }

  static int varianceIndex(Table table, int row, int column) {
    return table.rowSets().setOf(row) * table.columns() + column;
  }

  /** Returns the right sides of the terms that have row factors, side by side. */
  DMatrixRMaj loadings(Model model) {
    return Matrices.beside(
        model.responses().columns(),
        IntStream.range(0, terms.size())
            .filter(t -> TermShape.hasRowFactors(model.terms().get(t)))
            .mapToObj(t -> terms.get(t).right())
            .toList());
  }

  /** Returns the variance that a new row's unknown factors give its mean in one column. */
  double latentVariance(Model model, int column) {
    double variance = 0;
    for (int t = 0; t < terms.size(); t++) {
      if (TermShape.hasRowFactors(model.terms().get(t))) {
        DMatrixRMaj right = terms.get(t).right();
        int from = column * right.numCols;
        variance += Matrices.dot(right.data, from, right.data, from, right.numCols);
      }
    }
    return variance;
  }

  /** Returns the number of values held. */
  public long size() {
    long size = variances.length;
    for (Factors term : terms) {
      size += term.size();
    }
    for (ParameterBlock block : parameters) {
      size += block.values().length;
    }
    return size;
  }

  /** Returns this draw without the row factors of the low-rank terms, sharing all else. */
  public Draw withoutRowFactors(Model model) {
    List<Factors> light = new ArrayList<>(terms);
    for (int t = 0; t < light.size(); t++) {
      if (TermShape.hasRowFactors(model.terms().get(t))) {
        DMatrixRMaj right = terms.get(t).right();
        light.set(t, new Factors(new DMatrixRMaj(0, right.numCols), right));
      }
    }
    return new Draw(List.copyOf(light), variances, parameters);
  }
}
