package org.rankwise.core.draws;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Matrices;

/**
 * Sums each cell's point prediction over draws. Where that is linear in the terms, a term X M is
 * summed as M and multiplied out once, at the end.
 */
public final class PredictionSums {
  private final MeanSurface surface;
  private final @Nullable Expectations expectations;
  private final boolean linear;
  private final Draw shape;

  /** The sums of the cells and then, if linear, of M for each term that has a row design. */
  private final List<DMatrixRMaj> sums = new ArrayList<>();

  /**
   * Starts from zero.
   *
   * @param expectations absent if the sum of the terms is wanted
   * @param any a draw, which shows the sizes of the terms
   */
  public PredictionSums(MeanSurface surface, @Nullable Expectations expectations, Draw any) {
    this.surface = surface;
    this.expectations = expectations;
    shape = any;
    linear = (expectations == null || expectations.areMeans()) && surface.averagesTerms(any);
    sums.add(new DMatrixRMaj(surface.rows(), surface.columns()));
    for (MeanSurface.Part part : surface.parts()) {
      if (linear && !part.design().isIdentity()) {
        sums.add(new DMatrixRMaj(any.terms().get(part.term()).height(), surface.columns()));
      }
    }
  }

  /** Adds draws, which is quicker for many at once. */
  public void add(List<Draw> draws) {
    if (!linear) {
      draws.forEach(this::addCells);
      return;
    }
    int next = 1;
    for (MeanSurface.Part part : surface.parts()) {
      List<Factors> own = new ArrayList<>(draws.size());
      draws.forEach(draw -> own.add(draw.terms().get(part.term())));
      Factors.addAll(own, sums.get(part.design().isIdentity() ? 0 : next++));
    }
  }

  /** Returns the mean, given the number of draws that were added. */
  public DMatrixRMaj mean(int count) {
    DMatrixRMaj mean = Matrices.scaled(sums.get(0), 1.0 / count);
    if (linear) {
      List<Factors> terms = new ArrayList<>(shape.terms());
      MeanSurface designed = surface.withoutRowFactors();
      for (int n = 0; n < designed.parts().size(); n++) {
        DMatrixRMaj matrix = Matrices.scaled(sums.get(n + 1), 1.0 / count);
        terms.set(designed.parts().get(n).term(), new Factors(null, Matrices.transpose(matrix)));
      }
      CommonOps_DDRM.addEquals(
          mean, designed.block(new Draw(terms, shape.variances()), 0, surface.rows()));
    }
    return mean;
  }

  /** Passes each sum through a function that saves or restores it. */
  public void saveOrRestore(UnaryOperator<DMatrixRMaj> checkpoint) {
    sums.replaceAll(checkpoint);
  }

  private void addCells(Draw draw) {
    DMatrixRMaj values = surface.block(draw, 0, surface.rows());
    if (expectations == null) {
      CommonOps_DDRM.addEquals(sums.get(0), values);
    } else {
      expectations.add(draw, values, 1, sums.get(0));
    }
  }
}
