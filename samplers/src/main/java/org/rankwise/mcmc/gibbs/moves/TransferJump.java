package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.GaussianDraws;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * A {@link TransferBlock transfer} that takes the scales along. With few rows the posterior can
 * have two modes: a predictor's effect lies in a regression's column f c', or in a latent factor
 * that resembles f. Between them the scale of c and the length of that factor must change at once.
 * So U becomes (U + f t') S, V becomes V S^-1 and c becomes c - V t, where S stretches one factor.
 * The two log scales take wide Metropolis steps with t integrated out, and t is then drawn.
 */
public final class TransferJump implements Move {
  /** With more rows for each response, the regression's mode is the only one. */
  private static final int MOST_ROWS_PER_RESPONSE = 8;

  private static final int PROPOSALS = 40;
  private static final double STEP = 1.5;

  private record Pair(FactorState regression, FactorState latent) {}

  @Override
  public boolean applies(GibbsState state) {
    return state.cells.rows() <= MOST_ROWS_PER_RESPONSE * state.cells.columns()
        && !pairs(state).isEmpty();
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    for (Pair pair : pairs(state)) {
      for (int k = 0; k < pair.regression.width(); k++) {
        new Orbit(pair.regression, k, pair.latent, rng).move(rng);
      }
    }
  }

  private static List<Pair> pairs(GibbsState state) {
    List<FactorState> scaled =
        state.factorTerms().stream()
            .filter(term -> term.learnsColumnScales() && term.rightSds().isPresent())
            .toList();
    return scaled.stream()
        .filter(latent -> latent.rowVariance().isPresent())
        .flatMap(
            latent ->
                scaled.stream()
                    .filter(term -> !term.isLatent() && TransferBlock.canGive(term, latent))
                    .map(term -> new Pair(term, latent)))
        .toList();
  }

  /** The states that one column k and one stretched factor h can reach. */
  private static final class Orbit {
    private final FactorState regression;
    private final FactorState latent;
    private final int column;
    private final int factor;
    private final DMatrixRMaj feature;
    private final DMatrixRMaj loadings;

    /** f'f, U'f and U_h'U_h, over U's prior variance. */
    private final double featureSquares;

    private final DMatrixRMaj overlaps;
    private final double factorSquares;

    /** V'V with its axes, V'c and c'c. */
    private final DMatrixRMaj gram;

    private final Eigen axes;
    private final DMatrixRMaj projections;
    private final double loadingSquares;
    private final double[] overlapsOnAxes;
    private final double[] projectionsOnAxes;

    Orbit(FactorState regression, int column, FactorState latent, Rng rng) {
      this.regression = regression;
      this.column = column;
      this.latent = latent;
      feature = Matrices.columns(regression.features(), column, 1);
      loadings = Matrices.columns(regression.right, column, 1);
      featureSquares = Matrices.dot(feature, feature) / latent.leftVariance;
      overlaps = Matrices.scaled(Dense.inner(latent.left(), feature), 1 / latent.leftVariance);
      gram = Dense.gram(latent.right);
      axes = Dense.eigen(gram);
      projections = Dense.inner(latent.right, loadings);
      loadingSquares = Matrices.dot(loadings, loadings);
      overlapsOnAxes = Dense.inner(axes.vectors(), overlaps).data;
      projectionsOnAxes = Dense.inner(axes.vectors(), projections).data;
      factor = pickFactor(rng);
      double[] own = Matrices.column(latent.left(), factor);
      factorSquares = Matrices.dot(own, own) / latent.leftVariance;
    }

    /** Favours loadings that lie along f's whole effect, c + V U'f / f'f, which the move keeps. */
    private int pickFactor(Rng rng) {
      DMatrixRMaj along = projections.copy();
      Dense.addTimes(1 / featureSquares, gram, overlaps, along);
      double[] sums = new double[along.numRows];
      Arrays.setAll(sums, h -> along.data[h] * along.data[h] / gram.get(h, h));
      Arrays.parallelPrefix(sums, Double::sum);
      double cut = rng.nextDouble() * sums[sums.length - 1];
      return (int) Arrays.stream(sums).filter(sum -> sum < cut).count();
    }

    void move(Rng rng) {
      double logScale = regression.scales.logs[column];
      double logStretch = 0;
      double height = logDensity(logScale, logStretch);
      for (int tried = 0; tried < PROPOSALS; tried++) {
        double step = STEP * rng.normal();
        double stretched = logStretch + step * rng.nextDouble();
        double proposed = logDensity(logScale + step, stretched);
        if (Math.log(rng.nextDouble()) < proposed - height) {
          logScale += step;
          logStretch = stretched;
          height = proposed;
        }
      }
      apply(logScale, logStretch, rng);
    }

    /** On the axes of V'V the precision of t is diagonal, and the stretch adds a rank-one term. */
    private double logDensity(double logScale, double logStretch) {
      double inverse = Math.exp(-2 * logScale);
      double value =
          regression.scales.logDensity(logScale)
              - regression.term.columns().size() * logScale
              - 0.5 * inverse * loadingSquares
              + latent.scales.logDensity(latent.scales.logs[factor] - logStretch)
              + latent.term.freeRows() * logStretch;
      double mean = 0;
      double variance = 0;
      for (int a = 0; a < overlapsOnAxes.length; a++) {
        double precision = featureSquares + Math.max(0, axes.values()[a]) * inverse;
        double score = inverse * projectionsOnAxes[a] - overlapsOnAxes[a];
        double share = axes.vectors().unsafe_get(factor, a);
        value += 0.5 * (score * score / precision - Math.log(precision));
        mean += share * score / precision;
        variance += share * share / precision;
      }
      double added = Math.expm1(2 * logStretch);
      double slope = added * (featureSquares * mean + overlaps.data[factor]);
      double firmer = 1 + added * featureSquares * variance;
      double squares = factorSquares + mean * (2 * overlaps.data[factor] + featureSquares * mean);
      return value + 0.5 * (slope * slope * variance / firmer - Math.log(firmer) - added * squares);
    }

    private void apply(double logScale, double logStretch, Rng rng) {
      double inverse = Math.exp(-2 * logScale);
      double added = Math.expm1(2 * logStretch);
      DMatrixRMaj precision = Matrices.scaled(gram, inverse);
      Matrices.addToDiagonal(precision, featureSquares);
      precision.add(factor, factor, added * featureSquares);
      DMatrixRMaj score = Matrices.scaled(projections, inverse);
      CommonOps_DDRM.subtractEquals(score, overlaps);
      score.data[factor] -= added * overlaps.data[factor];
      Optional<DMatrixRMaj> shift = GaussianDraws.given(precision, score, rng);
      if (shift.isPresent()) {
        Dense.addOuter(1, feature, shift.get(), latent.left());
        Dense.addTimes(-1, latent.right, shift.get(), loadings);
        Matrices.setColumn(regression.right, column, loadings.data);
        regression.scales.logs[column] = logScale;
        Matrices.scaleColumn(latent.left(), factor, Math.exp(logStretch));
        latent.rescaleColumn(factor, -logStretch);
      }
    }
  }
}
