package org.rankwise.panel.counterfactual;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.rankwise.core.linalg.Matrices;

/**
 * Finds the covariates that the untreated cells cannot tell from the effects or from each other.
 */
public final class CovariateCheck {
  /** What is left of an absorbed covariate, as a share of its spread. */
  private static final double ABSORBED = 1e-7;

  private final Observations data;
  private final BitSet controls;
  private final List<DMatrixRMaj> kept = new ArrayList<>();

  /** Starts with no covariate kept. */
  public CovariateCheck(Observations data) {
    this.data = data;
    controls = data.controls();
  }

  /** Keeps a covariate beside the earlier ones, or says what absorbs it. */
  public Optional<String> admit(DMatrixRMaj covariate) {
    DMatrixRMaj centred = covariate.copy();
    CommonOps_DDRM.add(centred, -covariate.data[controls.nextSetBit(0)]);
    DMatrixRMaj overUnits = Matrices.filled(data.units(), 1, 1);
    DMatrixRMaj overPeriods = Matrices.filled(data.periods(), 1, 1);
    if (absorbs(new DMatrixRMaj(data.units(), 0), overPeriods, List.of(), centred)) {
      return Optional.of("the unit effects");
    }
    if (absorbs(overUnits, new DMatrixRMaj(data.periods(), 0), List.of(), centred)) {
      return Optional.of("the period effects");
    }
    if (absorbs(overUnits, overPeriods, List.of(), centred)) {
      return Optional.of("the unit and period effects together");
    }
    if (absorbs(overUnits, overPeriods, kept, centred)) {
      return Optional.of("the unit and period effects and the covariates before it");
    }
    kept.add(centred);
    return Optional.empty();
  }

  private boolean absorbs(
      DMatrixRMaj left, DMatrixRMaj right, List<DMatrixRMaj> others, DMatrixRMaj covariate) {
    DMatrixRMaj rest = new Tangent(left, right, others, controls).residual(covariate);
    return NormOps_DDRM.normF(Observations.masked(rest, controls))
        <= ABSORBED * NormOps_DDRM.normF(Observations.masked(covariate, controls));
  }
}
