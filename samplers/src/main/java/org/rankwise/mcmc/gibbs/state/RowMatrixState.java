package org.rankwise.mcmc.gibbs.state;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.EarlierFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.ScaleDraws;

/**
 * A term M C' in which each row of the table has its own row of M, with independent normal entries.
 * The column design C is its constant right side.
 */
public final class RowMatrixState extends TermState {
  public double logScale;
  public DMatrixRMaj matrix;

  RowMatrixState(WorkingTerm term, DMatrixRMaj columnDesign) {
    super(term, columnDesign.copy());
    logScale = term.logScaleCentre();
    matrix = new DMatrixRMaj(term.design().width(), width());
  }

  @Override
  public DMatrixRMaj features() {
    return matrix;
  }

  @Override
  boolean hasFreeRows() {
    return true;
  }

  @Override
  public OptionalDouble rowVariance() {
    return OptionalDouble.of(Math.exp(2 * logScale));
  }

  @Override
  public boolean learnsColumnScales() {
    return width() == 1 && term.prior().scale().isLearned();
  }

  @Override
  public double rescaledLogPrior(int k, double logFactor) {
    return scaleLogDensity(logScale + logFactor);
  }

  @Override
  public void rescaleColumn(int k, double logFactor) {
    Matrices.scaleColumn(matrix, k, Math.exp(logFactor));
    logScale += logFactor;
  }

  @Override
  public void drawHyperparameters(Rng rng) {
    double squares = Matrices.dot(matrix, matrix);
    // The matrix is zero until it is first drawn, which says nothing of its scale.
    if (term.prior().scale().isLearned() && squares > 0) {
      logScale =
          ScaleDraws.given(
              (double) term.rows().size() * width(), squares, this::scaleLogDensity, logScale, rng);
    }
  }

  /** Projects the earlier matrix on each column of C. */
  @Override
  public void startAt(EarlierFit earlier) {
    double[] inverses =
        Arrays.stream(Matrices.columnSquares(right))
            .map(square -> square > 0 ? 1 / square : 0)
            .toArray();
    earlier
        .factors(term)
        .map(own -> Dense.times(own.features(null), Dense.inner(own.right(), right)))
        .ifPresent(
            projected -> matrix = term.rows().mask(Matrices.scaleColumns(projected, inverses)));
  }

  @Override
  public Factors factors() {
    return new Factors(matrix, right);
  }

  @Override
  double[] scale() {
    return new double[] {Math.exp(logScale)};
  }

  @Override
  void saveOrRestore(Checkpoint checkpoint) {
    matrix = checkpoint.matrix(matrix);
    logScale = checkpoint.number(logScale);
  }

  private double scaleLogDensity(double candidate) {
    return term.prior().scale().law().logDensity(candidate - term.logScaleCentre());
  }
}
