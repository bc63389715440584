package org.rankwise.mcmc.gibbs.state;

import java.util.List;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.family.LinearMeans;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.EntryLaw;
import org.rankwise.core.problem.SideParameters;
import org.rankwise.core.random.Rng;
import org.rankwise.prior.SidePrior;

/**
 * One chain's {@link LinearMeans}. With the slopes integrated out, each factor is N(0, I + z z').
 */
final class LinearSideState extends EntrywiseSide {
  /** One column, zero outside the term's rows. */
  private final DMatrixRMaj covariate;

  private final double precision;

  LinearSideState(SidePrior prior, LinearMeans means, SideParameters values, int length) {
    super(prior, values, "", List.of());
    covariate = new DMatrixRMaj(length, 1);
    for (int row : values.rows()) {
      covariate.data[row] = means.covariate().applyAsDouble(row);
    }
    precision = 1 + Matrices.dot(covariate, covariate);
  }

  @Override
  EntryLaw formLaw() {
    double[] slopes = values.coordinates();
    return new EntryLaw(
        Dense.times(covariate, DMatrixRMaj.wrap(1, slopes.length, slopes)),
        Matrices.filled(covariate.numRows, slopes.length, 1));
  }

  @Override
  public boolean integratesOut() {
    return true;
  }

  /** With q = 1 + z'z, the inverse root of I + z z' is I - z z' / (q + sqrt(q)). */
  @Override
  public DMatrixRMaj whiten(DMatrixRMaj entries) {
    DMatrixRMaj whitened = entries.copy();
    Dense.addTimes(
        -1 / (precision + Math.sqrt(precision)),
        covariate,
        Dense.inner(covariate, entries),
        whitened);
    return whitened;
  }

  /** Each slope is N(z'w / q, 1 / q), whatever it was. */
  @Override
  public void update(Supplier<DMatrixRMaj> entries, Rng rng) {
    double[] slopes = Dense.inner(covariate, entries.get()).data;
    for (int k = 0; k < slopes.length; k++) {
      slopes[k] = slopes[k] / precision + rng.normal() / Math.sqrt(precision);
    }
    values.read(slopes, 0);
    valuesChanged();
  }
}
