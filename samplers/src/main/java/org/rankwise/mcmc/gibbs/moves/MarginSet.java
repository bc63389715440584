package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.CompressedCells;
import org.rankwise.data.Partition;
import org.rankwise.mcmc.gibbs.conditionals.CoefficientPrior;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * The rows of one set of a {@link Margin}, with the terms that are drawn on them. Within a set the
 * noise precision of cell (i, j) is a product m_i p_j.
 */
final class MarginSet {
  final GibbsState state;
  final Margin side;
  final CompressedCells lines;
  final int from;
  final int count;
  final List<TermState> free;
  final List<TermState> fixed;

  /** The square root of the pattern. */
  final double[] roots;

  final double[] multipliers;

  MarginSet(GibbsState state, Margin side, int set, List<TermState> drawn) {
    this.state = state;
    this.side = side;
    lines = side.lines(state);
    Partition sets = side.scope(state.terms.get(0)).partition();
    int first = sets.from(set);
    from = first;
    count = sets.size(set);
    free = drawn.stream().filter(term -> side.scope(term).has(set)).toList();
    fixed =
        state.terms.stream()
            .filter(term -> side.scope(term).has(set) && !drawn.contains(term))
            .toList();
    double[] precisions = state.precisions();
    roots = new double[lines.span()];
    Arrays.setAll(
        roots, other -> Math.sqrt(precisions[side.varianceIndex(state.cells, first, other)]));
    multipliers = new double[count];
    Arrays.setAll(
        multipliers,
        n ->
            precisions[side.varianceIndex(state.cells, first + n, 0)]
                / precisions[side.varianceIndex(state.cells, first, 0)]);
  }

  /** Returns the terms' coefficients on these rows, side by side. */
  DMatrixRMaj coefficients(List<TermState> terms) {
    return Matrices.beside(
        count,
        terms.stream()
            .map(side::own)
            .map(own -> count == own.numRows ? own : Matrices.rows(own, from, from + count))
            .toList());
  }

  /** Returns the prior of the free terms' coefficients, given that of each drawn term. */
  CoefficientPrior prior(List<TermState> drawn, List<CoefficientPrior> priors) {
    return CoefficientPrior.joined(
        free.stream().map(term -> priors.get(drawn.indexOf(term))).toList(), from, count);
  }

  /** Returns what those coefficients multiply. */
  DMatrixRMaj features(List<TermState> terms) {
    return Matrices.beside(lines.span(), terms.stream().map(side::opposite).toList());
  }

  /** Returns some of these lines by their numbers of cells, so that neighbours cost alike. */
  int[] bySize(BitSet chosen) {
    int[] ordered = new int[chosen.cardinality()];
    int filled = 0;
    for (int line : lines.bySize()) {
      if (line >= from && chosen.get(line - from)) {
        ordered[filled++] = line - from;
      }
    }
    return ordered;
  }

  /** Writes drawn coefficients back into the free terms. */
  void store(DMatrixRMaj coefficients) {
    int offset = 0;
    for (TermState term : free) {
      DMatrixRMaj own = side.own(term);
      for (int n = 0; n < count; n++) {
        System.arraycopy(
            coefficients.data,
            n * coefficients.numCols + offset,
            own.data,
            (from + n) * own.numCols,
            own.numCols);
      }
      offset += own.numCols;
    }
  }
}
