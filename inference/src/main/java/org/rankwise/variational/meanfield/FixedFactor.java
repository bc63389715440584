package org.rankwise.variational.meanfield;

/** A factor of a rank-one component that is known, such as the ones of an intercept. */
final class FixedFactor extends Factor {
  FixedFactor(double[] values) {
    super(values.length, 1);
    System.arraycopy(values, 0, mean, 0, values.length);
  }

  @Override
  void fit(double[] precision, double[] linear) {
    // Known values do not move.
  }

  @Override
  int count() {
    return 0;
  }

  @Override
  double squares() {
    return 0;
  }

  @Override
  double logDeterminant() {
    return 0;
  }
}
