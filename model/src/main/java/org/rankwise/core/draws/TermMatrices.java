package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/** Reads a term's matrix M out of draws, which hold M times the column design's transpose. */
final class TermMatrices {
  /** Singular values of a column design below this share of the largest count as zero. */
  private static final double NULL_SHARE = 1e-12;

  private final int index;
  private final List<String> rowNames;
  private final List<String> columnNames;
  private final @Nullable DMatrixRMaj pseudoInverse;

  TermMatrices(Model model, int index) {
    this.index = index;
    Term term = model.terms().get(index);
    Table y = model.responses();
    rowNames = TermShape.rowNames(term, y);
    pseudoInverse =
        term.columnDesign().isOnes()
            ? null
            : TermShape.columnMatrix(term, y).map(TermMatrices::invert).orElse(null);
    columnNames = pseudoInverse == null ? y.columnNames() : TermShape.columnNames(term, y);
  }

  Factors of(Draw draw) {
    Factors held = draw.terms().get(index);
    return pseudoInverse == null
        ? held
        : new Factors(held.left(), Dense.times(pseudoInverse, held.right()));
  }

  Estimates estimates(List<Draw> draws) {
    return new TermEstimates(rowNames, columnNames, draws.stream().map(this::of).toList());
  }

  private static DMatrixRMaj invert(DMatrixRMaj design) {
    Svd svd = Dense.svd(design);
    double least = NULL_SHARE * svd.values()[0];
    double[] inverses =
        Arrays.stream(svd.values()).map(value -> value > least ? 1 / value : 0).toArray();
    return Dense.outer(Matrices.scaleColumns(svd.right(), inverses), svd.left());
  }
}
