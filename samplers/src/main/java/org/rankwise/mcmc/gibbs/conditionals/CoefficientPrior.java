package org.rankwise.mcmc.gibbs.conditionals;

import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.EntryLaw;

/**
 * The normal prior of the coefficients of each row, or of each column: a precision that they all
 * share, about zero, and on some coordinates each one's own mean and precision instead.
 *
 * @param shared zero on the coordinates that {@code own} covers
 * @param own a row for each, with precision zero on the other coordinates; or null
 */
public record CoefficientPrior(DMatrixRMaj shared, @Nullable EntryLaw own) {
  public static CoefficientPrior of(DMatrixRMaj shared) {
    return new CoefficientPrior(shared, null);
  }

  public static CoefficientPrior of(EntryLaw own) {
    return new CoefficientPrior(new DMatrixRMaj(own.means().numCols, own.means().numCols), own);
  }

  /** Puts several terms' coefficients side by side, for {@code count} adjacent rows or columns. */
  public static CoefficientPrior joined(List<CoefficientPrior> parts, int from, int count) {
    DMatrixRMaj shared =
        Matrices.blockDiagonal(parts.stream().map(CoefficientPrior::shared).toList());
    if (parts.stream().allMatch(part -> part.own == null)) {
      return of(shared);
    }
    Function<Function<EntryLaw, DMatrixRMaj>, DMatrixRMaj> join =
        pick ->
            Matrices.beside(
                count,
                parts.stream()
                    .map(
                        part ->
                            part.own == null
                                ? new DMatrixRMaj(count, part.shared.numCols)
                                : Matrices.rows(pick.apply(part.own), from, from + count))
                    .toList());
    return new CoefficientPrior(
        shared, new EntryLaw(join.apply(EntryLaw::means), join.apply(EntryLaw::precisions)));
  }

  /** Returns minus the log prior's gradient, for a row of coefficients each. */
  public DMatrixRMaj pull(DMatrixRMaj coefficients) {
    DMatrixRMaj pull = Dense.times(coefficients, shared);
    for (int at = 0; own != null && at < pull.data.length; at++) {
      pull.data[at] += own.precisions().data[at] * (coefficients.data[at] - own.means().data[at]);
    }
    return pull;
  }

  /** Turns a copy of {@link #shared} into the precision of number {@code index}. */
  public void writePrecision(int index, DMatrixRMaj precision) {
    for (int k = 0; own != null && k < precision.numCols; k++) {
      precision.unsafe_set(k, k, shared.unsafe_get(k, k) + own.precisions().unsafe_get(index, k));
    }
  }

  /** Adds a multiple of its mean to the coefficients of number {@code index}. */
  public void addMean(int index, double multiple, double[] coefficients) {
    for (int k = 0; own != null && k < coefficients.length; k++) {
      coefficients[k] += multiple * own.means().unsafe_get(index, k);
    }
  }
}
