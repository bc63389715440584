package org.rankwise.variational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Modules;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

class VariationalBayesTest {
  private static final VariationalBayes VB = VariationalBayes.meanField();

  /** 120 x 12 responses: a rank-2 regression on 6 predictors, one latent factor, and some holes. */
  private record Data(DMatrixRMaj x, DMatrixRMaj coefficients, DMatrixRMaj y) {
    static Data of(long seed, double missing) {
      Rng rng = Rng.stream(seed);
      DMatrixRMaj x = rng.normals(120, 6);
      DMatrixRMaj coefficients =
          Matrices.scaled(Dense.outer(rng.normals(6, 2), rng.normals(12, 2)), 0.6);
      DMatrixRMaj y = rng.normals(120, 12);
      Dense.addTimes(1, x, coefficients, y);
      Dense.addOuter(1, rng.normals(120, 1), rng.normals(12, 1), y);
      Arrays.setAll(y.data, k -> rng.nextDouble() < missing ? Double.NaN : 5 + y.data[k]);
      return new Data(x, coefficients, y);
    }

    Model model() {
      return Models.regression(Table.of(x), Table.of(y));
    }
  }

  static Stream<Model> models() {
    return LongStream.rangeClosed(1, 3)
        .boxed()
        .flatMap(
            seed -> {
              Data data = Data.of(seed, 0.3);
              Table grid =
                  Table.of(data.y())
                      .withSets(
                          Partition.of(List.of("a", "b"), 50, 70),
                          Partition.of(List.of("u", "v"), 5, 7));
              return Stream.of(
                  data.model(),
                  data.model().likelihood(Likelihoods.studentT()),
                  data.model()
                      .mapTerms(
                          term ->
                              term.withPrior(
                                  term.kind() == Term.Kind.LOW_RANK
                                      ? Priors.fixedFactors(3, 0.5)
                                      : Priors.normal())),
                  Models.completion(Table.of(Data.of(seed, 0.88).y())),
                  Models.linked(grid, Modules.all(grid)).plus(Terms.rowEffects()));
            });
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("models")
  void theBoundNeverFalls(Model model) {
    Approximation fit = VB.fit(model);
    double[] bounds = fit.bounds();
    assertThat(fit.converged()).isTrue();
    for (int step = 1; step < bounds.length; step++) {
      assertThat(bounds[step]).as("step " + step).isGreaterThan(bounds[step - 1] - 1e-8);
    }
  }

  @Test
  void theBoundIsTheEvidenceWhereMeanFieldIsExact() {
    // y_i = level + noise with level ~ N(0, 4): y is N(0, I + 4 11').
    Table y = Table.of(new double[][] {{1}, {2}, {Double.NaN}, {6}});
    Approximation fit =
        VB.fit(
            Model.of(y)
                .scaling(Scaling.NONE)
                .likelihood(Likelihoods.gaussian(Noise.known(1)))
                .plus(Terms.intercept(Priors.normal(2))));
    double evidence = -0.5 * (3 * Math.log(2 * Math.PI) + Math.log(13) + 41 - 4.0 * 81 / 13);
    assertThat(fit.bounds()[fit.bounds().length - 1]).isCloseTo(evidence, within(1e-10));
    assertThat(fit.term(Terms.INTERCEPT).mean().get(0, 0)).isCloseTo(36.0 / 13, within(1e-10));
  }

  @Test
  void aFullMatrixGetsTheClosedFormShrinkage() {
    Rng rng = Rng.stream(1);
    DMatrixRMaj y = rng.normals(60, 30);
    Dense.addOuter(0.7, rng.normals(60, 2), rng.normals(30, 2), y);
    Model model =
        Model.of(Table.of(y))
            .likelihood(Likelihoods.gaussian(Noise.known(1)))
            .plus(Terms.lowRank("L", Priors.factors()));
    double[] fitted = Dense.svd(VB.tolerance(1e-14).fit(model).fitted().mean()).values();
    double[] observed = Dense.svd(y).values();
    for (int k = 0; k < 2; k++) {
      double t = observed[k] * observed[k] - 90;
      assertThat(fitted[k])
          .isCloseTo((t + Math.sqrt(t * t - 4 * 1800)) / (2 * observed[k]), within(1e-4));
    }
    assertThat(fitted[2]).isLessThan(1e-9);
  }

  @Test
  void agreesWithGibbsAndCanStartIt() {
    Model model = Data.of(4, 0.2).model();
    Approximation approximation = VB.fit(model);
    assertThat(List.of(approximation.rank("B"), approximation.rank("L"))).containsExactly(2, 1);
    Posterior posterior =
        Mcmc.gibbs().chains(2).warmup(5).draws(300).start(approximation).fit(model);
    DMatrixRMaj mean = approximation.term("B").mean();
    for (int k = 0; k < mean.data.length; k++) {
      assertThat(posterior.term("B").summary(k / 12, k % 12, 0.99).covers(mean.data[k])).isTrue();
    }
    // With no warm-up at all, the first draw already has the noise of the start.
    double first =
        Mcmc.gibbs()
            .chains(1)
            .warmup(0)
            .draws(1)
            .start(approximation)
            .fit(model)
            .noise()
            .mean()
            .get(0, 0);
    assertThat(first).isCloseTo(approximation.noise().mean().get(0, 0), withinPercentage(35));
  }

  @Test
  void handlesPureNoiseNoiseFreeDataAndTheCap() {
    Data data = Data.of(1, 0);
    Approximation noise =
        VB.fit(Models.regression(Table.of(data.x()), Table.of(Rng.stream(7).normals(120, 12))));
    assertThat(noise.rank("B") + noise.rank("L")).isZero();
    Approximation exact =
        VB.fit(
            Models.regression(
                Table.of(data.x()), Table.of(Dense.times(data.x(), data.coefficients()))));
    assertThat(exact.term("B").mean().data).containsExactly(data.coefficients().data, within(1e-3));
    Approximation capped = VB.maxIterations(1).fit(data.model());
    assertThat(capped.converged()).isFalse();
    assertThat(capped.warnings()).anyMatch(warning -> warning.contains("still rising"));
  }

  @Test
  void refusesAPriorThatIsNotNormal() {
    Model spectral =
        Data.of(1, 0).model().mapTerms(term -> term.withPrior(Priors.spectralStudent()));
    assertThatThrownBy(() -> VB.fit(spectral)).hasMessageContaining("Engines that can: gibbs");
  }
}
