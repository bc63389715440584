package org.rankwise.mcmc.gradient;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.prior.Scale;

/**
 * The learned log scales of {@code count} columns, and then their learned log shared scale, from
 * {@code offset} on.
 */
record ScaleCoordinates(WorkingTerm term, Scale own, int offset, int count) {
  int size() {
    return sharedAt() + (term.prior().scale().isLearned() ? 1 : 0) - offset;
  }

  double shared(double[] position) {
    return Math.exp(
        term.logScaleCentre() + (term.prior().scale().isLearned() ? position[sharedAt()] : 0));
  }

  /** Returns each column's scale, the shared one included. */
  double[] values(double[] position) {
    double shared = shared(position);
    double[] scales = new double[count];
    Arrays.setAll(
        scales, k -> shared * (own.isLearned() ? Math.exp(position[offset + k]) : own.value()));
    return scales;
  }

  /** Returns the log prior and writes the gradient, given the derivative by a scaled matrix. */
  double backward(double[] position, DMatrixRMaj scaled, DMatrixRMaj score, double[] gradient) {
    double[] byLog = new double[count];
    for (int at = 0; at < scaled.data.length; at++) {
      byLog[at % count] += score.data[at] * scaled.data[at];
    }
    double value = 0;
    for (int k = 0; own.isLearned() && k < count; k++) {
      value += own.law().logDensity(position[offset + k]);
      gradient[offset + k] = byLog[k] + own.law().slope(position[offset + k]);
    }
    Scale shared = term.prior().scale();
    if (shared.isLearned()) {
      value += shared.law().logDensity(position[sharedAt()]);
      gradient[sharedAt()] = Arrays.stream(byLog).sum() + shared.law().slope(position[sharedAt()]);
    }
    return value;
  }

  private int sharedAt() {
    return offset + (own.isLearned() ? count : 0);
  }
}
