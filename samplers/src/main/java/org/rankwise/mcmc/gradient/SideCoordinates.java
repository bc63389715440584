package org.rankwise.mcmc.gradient;

import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.SideParameters;
import org.rankwise.core.problem.TermShape;
import org.rankwise.prior.SidePrior;

/**
 * One side of a factorisation at unit scale: standard normals z, then its prior's parameters. An
 * entry is mean + z / sqrt(precision).
 */
final class SideCoordinates {
  private final Supplier<SideParameters> blank;
  private final boolean standard;
  private final int offset;
  private final int length;
  private final int rank;

  /** Takes a maker of the prior's parameters, since chains share this and may not share those. */
  SideCoordinates(
      SidePrior prior, Supplier<SideParameters> blank, int offset, int length, int rank) {
    this.blank = blank;
    this.offset = offset;
    this.length = length;
    this.rank = rank;
    standard = TermShape.isStandard(prior);
  }

  /** Returns where the run ends. */
  int end() {
    return parametersAt() + blank.get().size();
  }

  SideParameters parameters(double[] position) {
    return blank.get().read(position, parametersAt());
  }

  DMatrixRMaj entries(double[] position) {
    DMatrixRMaj normals = TermParameters.read(position, offset, length, rank);
    return standard ? normals : parameters(position).law().at(normals);
  }

  /** Returns the log prior and writes the gradient, given the derivative by the entries. */
  double backward(double[] position, DMatrixRMaj score, double[] gradient) {
    int count = length * rank;
    double value = -0.5 * Matrices.dot(position, offset, position, offset, count);
    if (standard) {
      for (int at = 0; at < count; at++) {
        gradient[offset + at] = score.data[at] - position[offset + at];
      }
      return value;
    }
    SideParameters parameters = parameters(position);
    double[] precisions = parameters.law().precisions().data;
    DMatrixRMaj byPrecision = score.createLike();
    for (int at = 0; at < count; at++) {
      double byNormal = score.data[at] / Math.sqrt(precisions[at]);
      gradient[offset + at] = byNormal - position[offset + at];
      byPrecision.data[at] = -0.5 * byNormal * position[offset + at] / precisions[at];
    }
    return value + parameters.backward(score, byPrecision, gradient, parametersAt());
  }

  private int parametersAt() {
    return offset + length * rank;
  }
}
