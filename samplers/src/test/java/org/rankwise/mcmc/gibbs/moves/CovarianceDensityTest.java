package org.rankwise.mcmc.gibbs.moves;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.density.GradientCheck;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

class CovarianceDensityTest {
  static Stream<Noise> noises() {
    return Stream.of(Noise.perResponse(), Noise.shared(), Noise.known(0.7));
  }

  // A wrong gradient would not bias the Hamiltonian move, only stall it, so invariance misses it.
  @ParameterizedTest
  @MethodSource("noises")
  void gradientMatchesFiniteDifferences(Noise noise) {
    Rng rng = Rng.stream(1);
    DMatrixRMaj y = rng.normals(30, 5);
    Model model =
        Model.of(Table.of(y))
            .likelihood(Likelihoods.gaussian(noise))
            .plus(Terms.lowRank("L", Priors.factors(2)));
    GibbsState state = new GibbsState(Problem.of(model), new int[] {2}, rng);
    CovarianceDensity density =
        new CovarianceDensity(
            state, Dense.gram(y), Dense.eigen(Dense.gram(y)), new double[] {0.5, 2});
    assertThat(GradientCheck.at(density, density.position(rng.normals(5, 2))).error())
        .isLessThan(1e-6);
  }
}
