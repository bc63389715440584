package org.rankwise.mcmc.gibbs.state;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.EarlierFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.CoefficientPrior;
import org.rankwise.mcmc.gibbs.conditionals.ScaleDraws;
import org.rankwise.prior.GaussianMixturePrior;

/** A term whose matrix M = right' has a {@link GaussianMixturePrior}. */
public final class MatrixState extends TermState {
  public final GaussianMixturePrior prior;
  public double logScale;

  /** Whether the prior lets the matrix be drawn by rows. */
  public boolean hasRowForm = true;

  private final DMatrixRMaj design;

  MatrixState(WorkingTerm term, GaussianMixturePrior prior, int columns, Rng rng) {
    super(
        term,
        Matrices.scaled(
            rng.normals(columns, term.design().width()),
            term.unit() / Math.sqrt(term.design().predictors())));
    this.prior = prior;
    logScale = term.logScaleCentre();
    design = term.design().matrix();
  }

  /** Returns the log prior of a learned log scale. */
  public double scaleLogDensity(double candidate) {
    return prior.scale().law().logDensity(candidate - term.logScaleCentre());
  }

  /** Draws the latent precision, at scale 1, that {@code vectors} share: M or its transpose. */
  public DMatrixRMaj drawUnitPrecision(DMatrixRMaj vectors, Rng rng) {
    DMatrixRMaj precision = prior.drawPrecision(Matrices.scaled(vectors, Math.exp(-logScale)), rng);
    if (!Double.isFinite(CommonOps_DDRM.elementSum(precision))) {
      throw new ArithmeticException(
          "The prior of term '"
              + term.name()
              + "' drew a precision that is not finite. Check its drawPrecision.");
    }
    return precision;
  }

  @Override
  public DMatrixRMaj features() {
    return design;
  }

  @Override
  public boolean hasFreeColumns() {
    return true;
  }

  @Override
  public CoefficientPrior drawRightPrior(Rng rng) {
    DMatrixRMaj precision = drawUnitPrecision(right, rng);
    if (prior.scale().isLearned()) {
      logScale =
          ScaleDraws.given(
              (double) width() * term.columns().size(),
              Matrices.dot(Dense.gram(right), precision),
              this::scaleLogDensity,
              logScale,
              rng);
    }
    return CoefficientPrior.of(Matrices.scaled(precision, Math.exp(-2 * logScale)));
  }

  @Override
  public Optional<double[]> rightSds() {
    return prior.hasIndependentEntries()
        ? Optional.of(Matrices.filled(width(), 1, Math.exp(logScale)).data)
        : Optional.empty();
  }

  @Override
  public void startAt(EarlierFit earlier) {
    right.zero();
  }

  @Override
  double[] scale() {
    return new double[] {Math.exp(logScale)};
  }

  @Override
  public Factors factors() {
    return new Factors(null, right);
  }

  @Override
  public boolean learnsColumnScales() {
    return width() == 1 && prior.hasIndependentEntries() && prior.scale().isLearned();
  }

  @Override
  public double rescaledLogPrior(int k, double logFactor) {
    return scaleLogDensity(logScale + logFactor);
  }

  @Override
  public void rescaleColumn(int k, double logFactor) {
    Matrices.scaleColumn(right, k, Math.exp(logFactor));
    logScale += logFactor;
  }

  @Override
  void saveOrRestore(Checkpoint checkpoint) {
    right = checkpoint.matrix(right);
    logScale = checkpoint.number(logScale);
  }
}
