package org.rankwise.mcmc.gibbs.moves;

import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.GaussianDraws;
import org.rankwise.mcmc.gibbs.state.EffectState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.MatrixState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * Passes signal between an {@link EffectState} and other terms, in directions that leave every mean
 * as it is. So each shift has a Gaussian conditional from the priors alone.
 */
public final class EffectTransfer implements Move {
  @Override
  public boolean applies(GibbsState state) {
    return state.effectTerms().stream().anyMatch(effects -> effects.term.isWhole());
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    for (EffectState effects : state.effectTerms()) {
      for (TermState other : state.terms) {
        if (!effects.term.isWhole() || !other.term.isWhole() || other.width() == 0) {
          continue;
        }
        if (effects.isByGroupAndResponse() && other.rowVariance().isPresent()) {
          withRowFactors(effects, other, rng);
        }
        for (int k = 0;
            other instanceof MatrixState && other.rightSds().isPresent() && k < other.width();
            k++) {
          int feature = k;
          combination(effects.term.design(), other.features(), k)
              .ifPresent(d -> withCoefficients(effects, d, other, feature, rng));
        }
      }
    }
    state.effectsChanged();
  }

  /**
   * Returns d with R d equal to a feature, if that is ones and R selects, or if it is a column of
   * R.
   */
  private static Optional<DMatrixRMaj> combination(
      DesignMatrix design, DMatrixRMaj features, int k) {
    IntStream rows = IntStream.range(0, features.numRows);
    if (design.selects()) {
      return rows.allMatch(i -> features.get(i, k) == 1)
          ? Optional.of(Matrices.filled(design.width(), 1, 1))
          : Optional.empty();
    }
    return IntStream.range(0, design.width())
        .filter(
            a ->
                IntStream.range(0, features.numRows)
                    .allMatch(i -> design.matrix().get(i, a) == features.get(i, k)))
        .mapToObj(a -> Matrices.columns(Matrices.identity(design.width()), a, 1))
        .findFirst();
  }

  /** M += d t', and the other term's coefficients of that feature lose C t. */
  private static void withCoefficients(
      EffectState effects, DMatrixRMaj d, TermState other, int k, Rng rng) {
    double[] own = effects.precisions();
    double theirs = Math.pow(other.rightSds().orElseThrow()[k], -2);
    double length = Matrices.dot(d, d);
    DMatrixRMaj coefficients = Matrices.columns(other.right, k, 1);
    DMatrixRMaj pull = Matrices.scaleRows(Dense.times(effects.transposed, d), own);
    DMatrixRMaj across = effects.term.columnDesign();
    DMatrixRMaj shift = new DMatrixRMaj(own.length, 1);
    if (across == null) {
      for (int j = 0; j < own.length; j++) {
        double precision = length * own[j] + theirs;
        shift.data[j] =
            (theirs * coefficients.data[j] - pull.data[j]) / precision
                + rng.normal() / Math.sqrt(precision);
      }
    } else {
      DMatrixRMaj precision = Matrices.scaled(Dense.gram(across), theirs);
      CommonOps_DDRM.addEquals(precision, length, Matrices.diagonal(own));
      DMatrixRMaj gradient = Matrices.scaled(Dense.inner(across, coefficients), theirs);
      CommonOps_DDRM.subtractEquals(gradient, pull);
      shift = GaussianDraws.given(precision, gradient, rng).orElse(shift);
    }
    Dense.addOuter(1, shift, d, effects.transposed);
    CommonOps_DDRM.subtractEquals(
        coefficients, across == null ? shift : Dense.times(across, shift));
    Matrices.setColumn(other.right, k, coefficients.data);
  }

  /** The factors of every row of group g gain t_g, and that group's effects lose V t_g. */
  private static void withRowFactors(EffectState effects, TermState latent, Rng rng) {
    DesignMatrix groups = effects.term.design();
    double inverse = 1 / latent.rowVariance().orElseThrow();
    DMatrixRMaj weighted = Matrices.scaleRows(latent.right, effects.precisions());
    Eigen axes = Dense.eigen(Dense.inner(latent.right, weighted));
    DMatrixRMaj gradient = Dense.inner(effects.transposed, weighted);
    CommonOps_DDRM.addEquals(gradient, -inverse, groups.transposeTimes(latent.features()));
    double[] sizes = groups.transposeTimes(Matrices.filled(latent.features().numRows, 1, 1)).data;
    DMatrixRMaj rotated = Dense.times(gradient, axes.vectors());
    for (int g = 0; g < sizes.length; g++) {
      for (int k = 0; k < rotated.numCols; k++) {
        double precision = sizes[g] * inverse + Math.max(0, axes.values()[k]);
        rotated.set(g, k, rotated.get(g, k) / precision + rng.normal() / Math.sqrt(precision));
      }
    }
    DMatrixRMaj shifts = Dense.outer(rotated, axes.vectors());
    CommonOps_DDRM.addEquals(latent.features(), groups.times(shifts));
    Dense.addOuter(-1, latent.right, shifts, effects.transposed);
  }
}
