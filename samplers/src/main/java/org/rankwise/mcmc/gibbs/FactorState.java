package org.rankwise.mcmc.gibbs;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.prior.FactorPrior;

/** A term M = left right' under a {@link FactorPrior}. */
final class FactorState extends TermState {
  final FactorPrior prior;
  final double leftVariance;

  /** The log prior sd of each column of {@link #right}, the shared scale included. */
  double[] logScale;

  double logShared;

  /** Present if each predictor has a scale; {@link #left} is then divided by it. */
  final @Nullable RowScales rowScales;

  /** Present if the prior correlates the rows of {@link #right}. */
  @Nullable LoadingShape shape;

  private DMatrixRMaj left;
  private @Nullable DMatrixRMaj features;

  /** Starts with small loadings under wide scales, so no column fades before it meets the data. */
  FactorState(Problem problem, WorkingTerm term, FactorPrior prior, int rank, Rng rng) {
    super(term, Matrices.scaled(rng.normals(problem.cells().columns(), rank), 0.1 * term.unit()));
    this.prior = prior;
    rowScales = prior.rowScales().map(law -> new RowScales(term.design(), law)).orElse(null);
    shape = rowScales == null ? null : LoadingShape.of(problem, term).orElse(null);
    leftVariance = prior.leftVariance(term.design().predictors());
    left = priorLeft(term, rank, leftVariance, rng);
    logShared = term.logScaleCentre() - (prior.scale().isLearned() ? 1 : 0);
    logScale = new double[rank];
    Arrays.fill(logScale, logShared + Math.log(prior.columnScale().value()));
  }

  /** Tells whether the left factor has a free row for each row of the table. */
  boolean isLatent() {
    return term.design().isIdentity();
  }

  @Override
  boolean learnsColumnScales() {
    return prior.columnScale().isLearned();
  }

  /** Returns the log prior of one column's log scale, given the shared scale. */
  double scaleLogDensity(double candidate) {
    return prior.columnScale().law().logDensity(candidate - logShared);
  }

  @Override
  double rescaledLogPrior(int k, double logFactor) {
    return scaleLogDensity(logScale[k] + logFactor);
  }

  @Override
  void rescaleColumn(int k, double logFactor) {
    Matrices.scaleColumn(right, k, Math.exp(logFactor));
    logScale[k] += logFactor;
  }

  /** Returns {@link #right} in coordinates in which its prior has independent entries. */
  DMatrixRMaj standardRight() {
    return shape == null ? right : shape.whiten(right);
  }

  /** Returns what {@link #left} multiplies. */
  DesignMatrix design() {
    return rowScales == null ? term.design() : rowScales.design();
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
      features = design().times(left);
    }
    return features;
  }

  @Override
  OptionalDouble rowVariance() {
    return isLatent() ? OptionalDouble.of(leftVariance) : OptionalDouble.empty();
  }

  @Override
  void setRowFactors(DMatrixRMaj changed) {
    setLeft(changed);
  }

  @Override
  Optional<double[]> rightSds() {
    return Optional.of(Arrays.stream(logScale).map(Math::exp).toArray());
  }

  @Override
  Factors factors() {
    return new Factors(
        rowScales == null ? left : Matrices.scaleRows(left, rowScales.values()), right);
  }

  @Override
  void saveOrRestore(Checkpoint checkpoint) {
    DMatrixRMaj product = checkpoint.matrix(isLatent() ? new DMatrixRMaj(0, 0) : features());
    left = checkpoint.matrix(left);
    features = isLatent() ? left : product;
    right = checkpoint.matrix(right);
    logScale = checkpoint.array(logScale);
    logShared = checkpoint.number(logShared);
    if (rowScales != null) {
      rowScales.setLogs(checkpoint.array(rowScales.logs()));
      rowScales.power = checkpoint.number(rowScales.power);
    }
    if (shape != null) {
      shape.power = checkpoint.number(shape.power);
    }
  }

  /** Adds idle columns, at the median of the present scales. */
  void grow(int rank, Rng rng) {
    int had = width();
    double typical = Arrays.stream(logScale).sorted().skip(had / 2).findFirst().orElse(logShared);
    setLeft(
        Matrices.beside(
            left.numRows, List.of(left, priorLeft(term, rank - had, leftVariance, rng))));
    right =
        Matrices.beside(right.numRows, List.of(right, new DMatrixRMaj(right.numRows, rank - had)));
    logScale = Arrays.copyOf(logScale, rank);
    Arrays.fill(logScale, had, rank, typical);
  }

  /** Puts a decomposition into the leading columns, and makes the others idle. */
  void startAt(Svd svd) {
    double length = Math.sqrt(leftVariance * term.freeRows());
    right.zero();
    for (int k = 0; k < svd.values().length && svd.values()[k] > 0; k++) {
      double size = svd.values()[k] / length;
      Matrices.setColumn(
          left,
          k,
          Arrays.stream(Matrices.column(svd.left(), k)).map(value -> value * length).toArray());
      Matrices.setColumn(
          right,
          k,
          Arrays.stream(Matrices.column(svd.right(), k)).map(value -> value * size).toArray());
      logScale[k] =
          learnsColumnScales() ? Math.log(size / Math.sqrt(term.columns().size())) : logScale[k];
    }
    term.columns().mask(right);
    setLeft(isLatent() ? term.rows().mask(left) : left);
  }

  private static DMatrixRMaj priorLeft(WorkingTerm term, int rank, double variance, Rng rng) {
    DMatrixRMaj drawn =
        Matrices.scaled(rng.normals(term.design().width(), rank), Math.sqrt(variance));
    return term.design().isIdentity() ? term.rows().mask(drawn) : drawn;
  }
}
