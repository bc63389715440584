package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.likelihood.SmoothLikelihood;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

class PenalisedLikelihoodTest {
  private static final int ROWS = 70;
  private static final int COLUMNS = 16;

  private final Rng rng = Rng.stream(2);
  private final DMatrixRMaj means =
      Matrices.scaled(Dense.outer(rng.normals(ROWS, 2), rng.normals(COLUMNS, 2)), 0.6);

  private Model model(Likelihood likelihood, double level) {
    DMatrixRMaj y = means.copy();
    Arrays.setAll(
        y.data,
        k -> rng.nextDouble() < 0.2 ? Double.NaN : likelihood.sample(level + y.data[k], 0.5, rng));
    return Models.variables(Table.of(y)).likelihood(likelihood);
  }

  static Stream<Likelihood> known() {
    return Stream.of(
        Likelihoods.bernoulli(),
        Likelihoods.binomial(5),
        Likelihoods.poisson(),
        Likelihoods.negativeBinomial(Noise.known(0.5)));
  }

  /** At the mode the score H has zero column sums, |H|_2 = lambda and H . L = lambda |L|_*. */
  @ParameterizedTest
  @MethodSource("known")
  void theModeMeetsTheOptimalityConditions(SmoothLikelihood likelihood) {
    Model model =
        model(likelihood, 1)
            .mapTerms(
                term ->
                    term.kind() == Term.Kind.LOW_RANK
                        ? term.withPrior(Priors.nuclearNorm(4))
                        : term);
    Estimate fit = PosteriorMode.solver().tolerance(1e-8).fit(model);
    DMatrixRMaj latent = fit.term(Models.LATENT).mean();
    DMatrixRMaj levels = fit.term(Terms.INTERCEPT).mean();
    DMatrixRMaj score = latent.createLike();
    model
        .responses()
        .forEach(
            (i, j, y) ->
                score.set(i, j, likelihood.meanSlope(y, levels.get(j) + latent.get(i, j), 0.5)));
    assertThat(fit.converged()).isTrue();
    assertThat(CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.sumCols(score, null))).isLessThan(1e-4);
    assertThat(Dense.svd(score).values()[0]).isCloseTo(4, within(1e-4));
    assertThat(Matrices.dot(score, latent))
        .isCloseTo(4 * Arrays.stream(Dense.svd(latent).values()).sum(), withinPercentage(0.01));
  }

  @Test
  void heldOutCellsFindTheSignalAndTheDispersion() {
    Model model = model(Likelihoods.negativeBinomial(Noise.shared()), 2);
    Estimate fit = Recipe.penalisedLikelihood().fit(model);
    DMatrixRMaj error = CommonOps_DDRM.subtract(fit.term(Models.LATENT).mean(), means, null);
    assertThat(fit.converged()).isTrue();
    assertThat(Matrices.dot(error, error)).isLessThan(0.5 * Matrices.dot(means, means));
    // The error of the held-out means adds to the true 0.5, but less than the whole signal would.
    double ofLevels = Recipe.penalisedLikelihood().lambda(100).fit(model).noise().mean().get(0);
    assertThat(fit.noise().mean().get(0)).isStrictlyBetween(Math.sqrt(0.5), ofLevels);
  }
}
