package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.density.GradientCheck;
import org.rankwise.diagnostics.Diagnostics;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.gibbs.RankSearch;
import org.rankwise.mcmc.gradient.ModelDensity;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.testing.MonteCarlo;

/** Binary, count and mixed models against NUTS and against quadrature. */
class LinkModelTest {
  private static final int ROWS = 30;

  private static Table simulate(Likelihood likelihood, DMatrixRMaj x, int columns, Rng rng) {
    DMatrixRMaj y = Matrices.scaled(Dense.outer(x, rng.normals(columns, x.numCols)), 0.6);
    Dense.addOuter(0.5, rng.normals(x.numRows, 1), rng.normals(columns, 1), y);
    Arrays.setAll(
        y.data,
        k ->
            rng.nextDouble() < 0.15
                ? Double.NaN
                : likelihood.ofColumn(k % columns).sample(0.5 + y.data[k], 0.4, rng));
    return Table.of(y);
  }

  static Stream<Likelihood> likelihoods() {
    return Stream.of(
        Likelihoods.bernoulli(),
        Likelihoods.poisson(),
        Likelihoods.byColumn(
            List.of(
                Likelihoods.negativeBinomial(),
                Likelihoods.gaussian(),
                Likelihoods.binomial(6),
                Likelihoods.negativeBinomial())));
  }

  @ParameterizedTest
  @MethodSource("likelihoods")
  void gibbsAndNutsAgree(Likelihood likelihood) {
    Rng rng = Rng.stream(5);
    DMatrixRMaj x = rng.normals(ROWS, 2);
    Model model =
        Model.of(simulate(likelihood, x, 4, rng))
            .likelihood(likelihood)
            .plus(Terms.intercept())
            .plus(Terms.regression("B", Table.of(x), Priors.fixedFactors(2, 0.5)))
            .plus(Terms.lowRank("L", Priors.fixedFactors(1, 0.4)));
    Samples gibbs = Mcmc.suitedTo(model).chains(2).draws(1200).fit(model).samples();
    Samples nuts = Mcmc.nuts().chains(2).warmup(200).draws(400).fit(model).samples();
    for (int k = 0; k < gibbs.quantities().size(); k += k < 16 ? 1 : 7) {
      Diagnostics due = nuts.diagnostics(k);
      double[][] draws = gibbs.draws(k);
      String name = gibbs.quantities().get(k);
      // About 170 comparisons; the sd of a skewed quantity is less sure than normal theory says.
      assertThat(MonteCarlo.meanScore(draws, due.mean(), due.mcseMean()))
          .as(name)
          .isBetween(-4.5, 4.5);
      assertThat(MonteCarlo.sdScore(draws, due.sd(), due.sd() / Math.sqrt(due.essTail())))
          .as(name)
          .isBetween(-4.5, 4.5);
    }
  }

  static Stream<Arguments> columns() {
    return Stream.of(
        Arguments.of(Likelihoods.bernoulli(), new double[] {0, 0, 0, 0, 0, 0, 0, 0}),
        Arguments.of(Likelihoods.negativeBinomial(Noise.known(0.7)), new double[] {3, 0, 9, 1}),
        Arguments.of(Likelihoods.poisson(), new double[] {91_000, 90_400}));
  }

  @ParameterizedTest
  @MethodSource("columns")
  void aWeightedLevelMatchesQuadrature(Likelihood likelihood, double[] values) {
    double[] weights = IntStream.range(0, values.length).mapToDouble(i -> 0.3 + 0.4 * i).toArray();
    Model model =
        Model.of(Table.of(new DMatrixRMaj(values)))
            .likelihood(likelihood)
            .plus(Terms.intercept())
            .weights(Table.of(new DMatrixRMaj(weights)));
    double centre = Problem.of(model).units().centre()[0];
    double v = likelihood.noise().knownVariance().orElseThrow();
    double[] moments = new double[3];
    for (int knot = -100_000; knot <= 100_000; knot++) {
      double gap = knot * 2e-4;
      double density =
          Math.exp(
              -gap * gap / 18
                  + IntStream.range(0, values.length)
                      .mapToDouble(
                          i -> weights[i] * likelihood.logDensity(values[i], centre + gap, v))
                      .sum());
      Arrays.setAll(moments, power -> moments[power] + density * Math.pow(gap, power));
    }
    double mean = moments[1] / moments[0];
    double[][] draws = Mcmc.gibbs().chains(2).draws(2000).fit(model).samples().draws(0);
    assertThat(MonteCarlo.meanScore(draws, centre + mean, 0)).isBetween(-4.0, 4.0);
    assertThat(MonteCarlo.sdScore(draws, Math.sqrt(moments[2] / moments[0] - mean * mean), 0))
        .isBetween(-4.0, 4.0);
  }

  @Test
  void aNewRowMatchesQuadrature() {
    Likelihood likelihood =
        Likelihoods.byColumn(
            List.of(
                Likelihoods.poisson(),
                Likelihoods.bernoulli(),
                Likelihoods.studentT(),
                Likelihoods.bernoulli()));
    Model model =
        Model.of(Table.of(new double[1][4]))
            .likelihood(likelihood)
            .plus(Terms.lowRank("L", Priors.factors(1)));
    double[] loadings = {1.2, -2, 0.7, 3};
    double[] seen = {0, 1, 2.5, Double.NaN};
    List<Draw> draws =
        Collections.nCopies(
            2,
            new Draw(
                List.of(new Factors(new DMatrixRMaj(1, 1), new DMatrixRMaj(loadings))),
                new double[] {1, 1, 0.5, 1}));
    double mass = 0;
    double sum = 0;
    for (int knot = -800; knot <= 800; knot++) {
      double z = knot / 100.0;
      double density =
          Math.exp(
              -z * z / 2
                  + IntStream.range(0, 3)
                      .mapToDouble(
                          j -> likelihood.ofColumn(j).logDensity(seen[j], loadings[j] * z, 0.5))
                      .sum());
      mass += density;
      sum += density / (1 + Math.exp(-3 * z));
    }
    Summary found =
        new DrawFit(model, new Outcome("given", true, 0, List.of()), draws, draws)
            .predictRows(Table.of(new double[][] {seen}))
            .summary(0, 3, 0.9);
    // Four standard errors of 2000 probabilities whose sd is 0.3.
    assertThat(found.estimate()).isCloseTo(sum / mass, within(0.03));
    assertThat(List.of(found.lower(), found.upper())).containsExactly(0.0, 1.0);
  }

  @Test
  void mixedGradientsMatchFiniteDifferences() {
    Likelihood likelihood =
        Likelihoods.byColumn(
            List.of(
                Likelihoods.poisson(),
                Likelihoods.negativeBinomial(),
                Likelihoods.studentT(),
                Likelihoods.bernoulli()));
    Rng rng = Rng.stream(6);
    DMatrixRMaj x = rng.normals(9, 2);
    Problem problem =
        Problem.of(
            Models.regression(Table.of(x), simulate(likelihood, x, 4, rng))
                .likelihood(likelihood)
                .weights(Table.of(Matrices.filled(9, 4, 0.6))));
    ModelDensity density = new ModelDensity(problem, RankSearch.firstCaps(problem));
    assertThat(
            GradientCheck.at(
                    density, Matrices.scaled(rng.normals(density.dimension(), 1), 0.5).data)
                .error())
        .isLessThan(1e-6);
  }

  @Test
  void threadsChangeNothing() {
    Rng rng = Rng.stream(7);
    Likelihood likelihood = Likelihoods.bernoulli();
    Model model =
        Model.of(simulate(likelihood, rng.normals(1600, 1), 40, rng))
            .likelihood(likelihood)
            .plus(Terms.intercept())
            .plus(Terms.lowRank("L", Priors.factors(1)));
    Mcmc brief = Mcmc.gibbs().chains(1).warmup(2).draws(2);
    assertThat(brief.threads(3).fit(model).samples().draws(0))
        .isEqualTo(brief.threads(1).fit(model).samples().draws(0));
  }
}
