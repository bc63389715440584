package org.rankwise.mcmc.gibbs;

import java.util.Optional;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/** A normal level for each row. Its right side is constant. */
final class RowEffectState extends TermState {
  double logScale;
  private DMatrixRMaj effects;

  RowEffectState(WorkingTerm term, ColumnUnits responses) {
    super(term, term.rowEffectLoadings(responses));
    logScale = term.logScaleCentre();
    effects = term.rows().pad(new DMatrixRMaj(term.rows().size(), 1));
  }

  @Override
  DMatrixRMaj features() {
    return effects;
  }

  @Override
  OptionalDouble rowVariance() {
    return OptionalDouble.of(Math.exp(2 * logScale));
  }

  @Override
  void setRowFactors(DMatrixRMaj changed) {
    effects = changed;
  }

  @Override
  Optional<double[]> rightSds() {
    return Optional.empty();
  }

  @Override
  boolean learnsColumnScales() {
    return term.prior().scale().isLearned();
  }

  @Override
  double rescaledLogPrior(int k, double logFactor) {
    return term.prior().scale().law().logDensity(logScale + logFactor - term.logScaleCentre());
  }

  @Override
  void rescaleColumn(int k, double logFactor) {
    Matrices.scaleColumn(effects, k, Math.exp(logFactor));
    logScale += logFactor;
  }

  @Override
  Factors factors() {
    return new Factors(effects, right);
  }

  @Override
  void saveOrRestore(Checkpoint checkpoint) {
    effects = checkpoint.matrix(effects);
    logScale = checkpoint.number(logScale);
  }
}
