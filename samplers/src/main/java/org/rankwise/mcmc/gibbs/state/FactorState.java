package org.rankwise.mcmc.gibbs.state;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.EarlierFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.EntryLaw;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.CoefficientPrior;
import org.rankwise.mcmc.gibbs.conditionals.ColumnScales;
import org.rankwise.prior.FactorPrior;

/** A term M = left right' under a {@link FactorPrior}. */
public final class FactorState extends TermState {
  public final double leftVariance;

  /** The scales of the columns of {@link #right}. */
  public final ColumnScales scales;

  public final SideState leftSide;
  public SideState rightSide;

  private DMatrixRMaj left;
  private @Nullable DMatrixRMaj features;

  /** Starts with small loadings under wide scales, so no column fades before it meets the data. */
  FactorState(Problem problem, WorkingTerm term, FactorPrior prior, int rank, Rng rng) {
    super(term, Matrices.scaled(rng.normals(problem.cells().columns(), rank), 0.1 * term.unit()));
    leftSide = SideState.ofRows(problem, term, prior.rowSide(), rank);
    rightSide = SideState.ofColumns(problem, term, prior.columnSide(), rank);
    leftVariance = prior.leftVariance(term.design().predictors());
    left = priorLeft(term, rank, leftVariance, rng);
    scales = new ColumnScales(prior.scale(), prior.columnScale(), term.logScaleCentre(), rank);
  }

  /** Tells whether the left factor has a free row for each row of the table. */
  public boolean isLatent() {
    return term.design().isIdentity();
  }

  @Override
  public boolean learnsColumnScales() {
    return scales.learnsEach();
  }

  @Override
  public double rescaledLogPrior(int k, double logFactor) {
    return scales.logDensity(scales.logs[k] + logFactor);
  }

  @Override
  public void rescaleColumn(int k, double logFactor) {
    Matrices.scaleColumn(right, k, Math.exp(logFactor));
    scales.logs[k] += logFactor;
  }

  /** Returns what {@link #left} multiplies. */
  public DesignMatrix design() {
    return leftSide.design(term.design());
  }

  public DMatrixRMaj left() {
    return left;
  }

  public void setLeft(DMatrixRMaj changed) {
    left = changed;
    features = null;
  }

  /** Multiplies the left factor from the right, and its product with the design if that is held. */
  public void multiplyLeft(DMatrixRMaj change) {
    left = Dense.times(left, change);
    features = features == null || isLatent() ? null : Dense.times(features, change);
  }

  @Override
  public DMatrixRMaj features() {
    if (features == null) {
      features = design().times(left);
    }
    return features;
  }

  @Override
  boolean hasFreeRows() {
    return isLatent();
  }

  @Override
  public OptionalDouble rowVariance() {
    return isLatent() && leftSide.isStandard()
        ? OptionalDouble.of(leftVariance)
        : OptionalDouble.empty();
  }

  /** Returns the prior of the rows of the left factor, whatever its design. */
  @Override
  public CoefficientPrior rowPrior() {
    EntryLaw law = leftSide.law();
    return law == null
        ? CoefficientPrior.of(Matrices.scaled(Matrices.identity(width()), 1 / leftVariance))
        : CoefficientPrior.of(
            law.scaled(Matrices.filled(width(), 1, Math.sqrt(leftVariance)).data));
  }

  @Override
  public boolean hasFreeColumns() {
    return !rightSide.isCorrelated();
  }

  @Override
  public Optional<double[]> rightSds() {
    return rightSide.isStandard() ? Optional.of(scales.values()) : Optional.empty();
  }

  @Override
  public CoefficientPrior drawRightPrior(Rng rng) {
    EntryLaw law = rightSide.law();
    return law == null
        ? super.drawRightPrior(rng)
        : CoefficientPrior.of(law.scaled(scales.values()));
  }

  @Override
  public void drawHyperparameters(Rng rng) {
    if (width() == 0) {
      return;
    }
    SideSums sums = SideSums.of(rightSide, right);
    scales.draw(
        term.columns().size(),
        sums.squares(),
        IntStream.range(0, width()).mapToDouble(k -> sums.meanProduct(k, k)).toArray(),
        rng);
    rightSide.update(this::unitRight, rng);
    leftSide.update(this::unitLeft, rng);
  }

  /** Must follow a move that has integrated out the parameters of the sides that allow it. */
  public void redrawIntegrated(Rng rng) {
    if (rightSide.integratesOut()) {
      rightSide.update(this::unitRight, rng);
    }
    if (leftSide.integratesOut()) {
      leftSide.update(this::unitLeft, rng);
    }
  }

  @Override
  public Factors factors() {
    return new Factors(leftSide.timesScales(left, 1), right);
  }

  @Override
  double[] scale() {
    return new double[] {Math.exp(scales.logShared)};
  }

  @Override
  List<ParameterBlock> sideParameters() {
    return Stream.concat(leftSide.parameters().stream(), rightSide.parameters().stream()).toList();
  }

  @Override
  void saveOrRestore(Checkpoint checkpoint) {
    DMatrixRMaj product = checkpoint.matrix(isLatent() ? new DMatrixRMaj(0, 0) : features());
    left = checkpoint.matrix(left);
    features = isLatent() ? left : product;
    right = checkpoint.matrix(right);
    scales.saveOrRestore(checkpoint);
    leftSide.saveOrRestore(checkpoint);
    rightSide.saveOrRestore(checkpoint);
  }

  /** Adds idle columns. */
  public void grow(int rank, Rng rng) {
    int had = width();
    setLeft(
        Matrices.beside(
            left.numRows, List.of(left, priorLeft(term, rank - had, leftVariance, rng))));
    right =
        Matrices.beside(right.numRows, List.of(right, new DMatrixRMaj(right.numRows, rank - had)));
    scales.grow(rank);
    leftSide.grow(rank);
    rightSide.grow(rank);
  }

  @Override
  public void startAt(EarlierFit earlier) {
    earlier.components(term, width()).ifPresent(this::startAt);
  }

  /** Puts a decomposition into the leading columns, and makes the others idle. */
  private void startAt(Svd svd) {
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
      if (learnsColumnScales()) {
        scales.logs[k] = Math.log(size / Math.sqrt(term.columns().size()));
      }
    }
    term.columns().mask(right);
    setLeft(isLatent() ? term.rows().mask(left) : left);
  }

  private DMatrixRMaj unitLeft() {
    return Matrices.scaled(left, 1 / Math.sqrt(leftVariance));
  }

  private DMatrixRMaj unitRight() {
    return Matrices.scaleColumns(
        right, Arrays.stream(scales.logs).map(log -> Math.exp(-log)).toArray());
  }

  private static DMatrixRMaj priorLeft(WorkingTerm term, int rank, double variance, Rng rng) {
    DMatrixRMaj drawn =
        Matrices.scaled(rng.normals(term.design().width(), rank), Math.sqrt(variance));
    return term.design().isIdentity() ? term.rows().mask(drawn) : drawn;
  }
}
