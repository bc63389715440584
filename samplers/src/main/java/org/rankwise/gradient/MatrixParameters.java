package org.rankwise.gradient;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.linalg.Matrices;
import org.rankwise.prior.Scale;
import org.rankwise.prior.SmoothPrior;
import org.rankwise.problem.WorkingTerm;
import org.rankwise.result.Factors;

/** M / unit entry by entry, then log(scale / unit) if the scale is learned. */
record MatrixParameters(WorkingTerm term, SmoothPrior prior, int offset, int columns)
    implements TermParameters {
  @Override
  public int size() {
    return entries() + (prior.scale().isLearned() ? 1 : 0);
  }

  @Override
  public Factors factors(double[] position) {
    return new Factors(null, Matrices.transpose(matrix(position, term.unit())));
  }

  @Override
  public double backward(double[] position, DMatrixRMaj score, double[] gradient) {
    Scale scale = prior.scale();
    double logScale =
        scale.isLearned() ? position[offset + entries()] : Math.log(scale.value() / term.unit());
    double inverse = Math.exp(-logScale);
    DMatrixRMaj standard = matrix(position, inverse);
    DMatrixRMaj slope = standard.createLike();
    double value = prior.logDensity(standard, slope);
    for (int k = 0; k < entries(); k++) {
      gradient[offset + k] = term.unit() * score.data[k] + inverse * slope.data[k];
    }
    if (scale.isLearned()) {
      value += scale.law().logDensity(logScale) - entries() * logScale;
      gradient[offset + entries()] =
          scale.law().slope(logScale) - entries() - Matrices.dot(slope, standard);
    }
    return value;
  }

  private int entries() {
    return term.design().width() * columns;
  }

  private DMatrixRMaj matrix(double[] position, double factor) {
    DMatrixRMaj matrix = TermParameters.read(position, offset, term.design().width(), columns);
    CommonOps_DDRM.scale(factor, matrix);
    return matrix;
  }
}
