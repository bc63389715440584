package org.rankwise.core.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.TermShape;
import org.rankwise.model.Model;

/**
 * What is unknown about one new row: its factors, and its effects in any groups that were not
 * fitted. Under a draw they add loadings times N(0, I) to its means.
 */
final class UnknownEffects {
  private final Model model;
  private final int[] newGroups;

  /** Takes the numbers of the terms in which the row's group is new. */
  UnknownEffects(Model model, int[] newGroups) {
    this.model = model;
    this.newGroups = newGroups;
  }

  /** Returns a row of loadings for each response. */
  DMatrixRMaj loadings(Draw draw) {
    List<DMatrixRMaj> parts = new ArrayList<>(List.of(draw.loadings(model)));
    Arrays.stream(newGroups).forEach(t -> parts.add(ofGroup(draw, t)));
    return Matrices.beside(model.responses().columns(), parts);
  }

  /** Returns the variance that they give the mean in one column. */
  double variance(Draw draw, int column) {
    double variance = draw.latentVariance(model, column);
    for (int t : newGroups) {
      Optional<ParameterBlock> sds = sds(draw, t);
      if (sds.isPresent() && model.terms().get(t).columnDesign().isIdentity()) {
        variance += Math.pow(present(sds.get().at(0, column)), 2);
      } else {
        DMatrixRMaj own = Matrices.rows(ofGroup(draw, t), column, column + 1);
        variance += Matrices.dot(own, own);
      }
    }
    return variance;
  }

  /**
   * Unless the effects are independent normal, a new group is given the fitted ones' covariance.
   */
  private DMatrixRMaj ofGroup(Draw draw, int term) {
    Optional<ParameterBlock> sds = sds(draw, term);
    if (sds.isEmpty()) {
      DMatrixRMaj fitted = Matrices.transpose(draw.terms().get(term).matrix());
      return Matrices.scaled(fitted, 1 / Math.sqrt(fitted.numCols));
    }
    DMatrixRMaj across =
        TermShape.columnMatrix(model.terms().get(term), model.responses())
            .orElseGet(() -> Matrices.identity(model.responses().columns()));
    return Matrices.scaleColumns(
        across,
        IntStream.range(0, across.numCols).mapToDouble(k -> present(sds.get().at(0, k))).toArray());
  }

  private Optional<ParameterBlock> sds(Draw draw, int term) {
    return ParameterBlock.named(
        ParameterBlock.scaleOf(model.terms().get(term).name()), draw.parameters());
  }

  private static double present(double sd) {
    return Double.isNaN(sd) ? 0 : sd;
  }
}
