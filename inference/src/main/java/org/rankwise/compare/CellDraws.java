package org.rankwise.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.MeanSurface;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.mcmc.Posterior;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;

/**
 * A posterior's observations, in the order of {@link Table#forEach}, and the draws to judge them.
 */
final class CellDraws {
  /** More would slow every cell, and move the estimates little. */
  private static final int MOST_DRAWS = 1000;

  final Model model;
  final int chains;
  final List<Draw> draws = new ArrayList<>();
  private final List<DesignMatrix> designs = new ArrayList<>();

  /** The part of the mean that has no features: the offset and the effects of groups. */
  private final MeanSurface known;

  private final int[] normalTerms;
  private final List<DMatrixRMaj> loadings;
  private final int[] starts;
  private final int[] columns;
  private final double[] values;

  CellDraws(Posterior posterior) {
    model = posterior.model();
    Table y = model.responses();
    List<Draw> all = DrawFit.of(posterior).fullDraws();
    chains = posterior.samples().draws(0).length;
    int length = all.size() / chains;
    for (int c = 0; c < chains; c++) {
      draws.addAll(
          Draw.evenlySpaced(
              all.subList(c * length, (c + 1) * length), (MOST_DRAWS + chains - 1) / chains));
    }
    model.terms().forEach(term -> designs.add(MeanSurface.designOf(term, y)));
    known = MeanSurface.ofFittedRows(model, TermShape::hasGroups).plusOffset(model);
    normalTerms =
        IntStream.range(0, designs.size())
            .filter(t -> y.rowSets().count() == 1 && hasNormalRows(model.terms().get(t), model))
            .toArray();
    loadings = draws.stream().map(this::normalLoadings).toList();
    starts = new int[y.rows() + 1];
    columns = new int[y.observations()];
    values = new double[y.observations()];
    int[] next = {0};
    y.forEach(
        (i, j, value) -> {
          columns[next[0]] = j;
          values[next[0]++] = value;
          starts[i + 1]++;
        });
    Arrays.parallelPrefix(starts, Integer::sum);
  }

  /** Returns the place of a row's first observation among them all. */
  int start(int row) {
    return starts[row];
  }

  /** Tells whether a draw's row factors for this term are N(0, I) a priori. */
  private static boolean hasNormalRows(Term term, Model model) {
    Prior prior = term.prior().orElseGet(Priors::normal);
    return TermShape.hasRowFactors(term)
        && (prior instanceof FactorPrior factors
            ? TermShape.isStandard(factors.rowSide()) || TermShape.isCentred(term, model)
            : !term.columnDesign().isIdentity() && TermShape.normalColumns(prior).isPresent());
  }

  private DMatrixRMaj normalLoadings(Draw draw) {
    List<DMatrixRMaj> parts =
        Arrays.stream(normalTerms).mapToObj(t -> draw.terms().get(t).right()).toList();
    return parts.size() == 1 ? parts.get(0) : Matrices.beside(model.responses().columns(), parts);
  }

  /** One row under every draw. Its cells are counted from 0. */
  final class Row {
    final int cells;
    private final int row;
    private final double[] weights;
    // By draw and term: what multiplies a column's row of the term's right side.
    private final double[][][] features;

    Row(int row) {
      this.row = row;
      cells = starts[row + 1] - starts[row];
      weights = new double[cells];
      Arrays.setAll(
          weights, cell -> model.weights().map(all -> all.get(row, column(cell))).orElse(1.0));
      features = new double[cells == 0 ? 0 : draws.size()][designs.size()][];
      for (int t = 0; t < designs.size(); t++) {
        if (designs.get(t).isGrouped()) {
          for (double[][] own : features) {
            own[t] = new double[0];
          }
          continue;
        }
        DMatrixRMaj x =
            designs.get(t).isIdentity()
                ? null
                : Matrices.rows(designs.get(t).matrix(), row, row + 1);
        for (int s = 0; s < features.length; s++) {
          DMatrixRMaj left = draws.get(s).terms().get(t).features(x);
          features[s][t] = x == null ? Matrices.rows(left, row, row + 1).data : left.data;
        }
      }
    }

    int draws() {
      return draws.size();
    }

    int column(int cell) {
      return columns[starts[row] + cell];
    }

    double observed(int cell) {
      return values[starts[row] + cell];
    }

    double weight(int cell) {
      return weights[cell];
    }

    Likelihood likelihood(int draw, int cell) {
      return draws.get(draw).likelihood(model, row, column(cell), observed(cell));
    }

    /** Returns the sum of the terms. */
    double mean(int draw, int cell) {
      double sum = known.at(draws.get(draw), row, column(cell));
      for (int t = 0; t < designs.size(); t++) {
        double[] own = features[draw][t];
        double[] right = draws.get(draw).terms().get(t).right().data;
        sum += Matrices.dot(own, 0, right, column(cell) * own.length, own.length);
      }
      return sum;
    }

    double variance(int draw, int cell) {
      return draws.get(draw).variance(model.responses(), row, column(cell));
    }

    /** Returns those of the row's factors that are N(0, I) a priori. */
    double[] factors(int draw) {
      double[] factors = new double[loadings(draw).numCols];
      int at = 0;
      for (int t : normalTerms) {
        System.arraycopy(features[draw][t], 0, factors, at, features[draw][t].length);
        at += features[draw][t].length;
      }
      return factors;
    }

    /** Returns every column's loadings on those factors. */
    DMatrixRMaj loadings(int draw) {
      return loadings.get(draw);
    }
  }
}
