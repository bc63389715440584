package org.rankwise.gibbs;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.linalg.Matrices;
import org.rankwise.prior.FactorPrior;
import org.rankwise.problem.WorkingTerm;
import org.rankwise.random.Rng;
import org.rankwise.result.Factors;

/** A term M = left right' under a {@link FactorPrior}. */
final class FactorState extends TermState {
  final FactorPrior prior;
  final double leftVariance;

  /** The log prior sd of each column of {@link #right}, the shared scale included. */
  final double[] logScale;

  double logShared;
  private DMatrixRMaj left;
  private @Nullable DMatrixRMaj features;

  /** Starts with small loadings under wide scales, so no column fades before it meets the data. */
  FactorState(WorkingTerm term, FactorPrior prior, int columns, int rank, Rng rng) {
    super(term, Matrices.scaled(rng.normals(columns, rank), 0.1 * term.unit()));
    this.prior = prior;
    leftVariance = prior.leftVariance(term.design().predictors());
    left = Matrices.scaled(rng.normals(term.design().width(), rank), Math.sqrt(leftVariance));
    logShared = term.logScaleCentre() - (prior.scale().isLearned() ? 1 : 0);
    logScale = new double[rank];
    Arrays.fill(logScale, logShared + Math.log(prior.columnScale().value()));
  }

  /** Tells whether the left factor has a free row for each row of the table. */
  boolean isLatent() {
    return term.design().isIdentity();
  }

  boolean learnsColumnScales() {
    return prior.columnScale().isLearned();
  }

  /** Returns the log prior of one column's log scale, given the shared scale. */
  double scaleLogDensity(double candidate) {
    return prior.columnScale().law().logDensity(candidate - logShared);
  }

  /** Multiplies a column of {@link #right}, and its prior sd, by exp(logFactor). */
  void rescaleColumn(int k, double logFactor) {
    Matrices.scaleColumn(right, k, Math.exp(logFactor));
    logScale[k] += logFactor;
  }

  DMatrixRMaj left() {
    return left;
  }

  void setLeft(DMatrixRMaj changed) {
    left = changed;
    features = null;
  }

  /** Sets the left factor along with its product with the design, where that is known cheaply. */
  void setLeft(DMatrixRMaj changed, DMatrixRMaj product) {
    left = changed;
    features = product;
  }

  @Override
  DMatrixRMaj features() {
    if (features == null) {
      features = term.design().times(left);
    }
    return features;
  }

  @Override
  DMatrixRMaj drawRightPrecision(Rng rng) {
    return Matrices.diagonal(Arrays.stream(logScale).map(u -> Math.exp(-2 * u)).toArray());
  }

  @Override
  Optional<double[]> rightSds() {
    return Optional.of(Arrays.stream(logScale).map(Math::exp).toArray());
  }

  @Override
  Factors factors() {
    return new Factors(left, right);
  }
}
