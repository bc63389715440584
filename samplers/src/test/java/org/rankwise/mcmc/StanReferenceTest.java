package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.testing.Csv;
import org.rankwise.testing.MonteCarlo;

/** Every exact sampler against Stan's draws from the spectral Student posterior. */
class StanReferenceTest {
  static Stream<Arguments> runs() {
    Map<String, Mcmc> samplers =
        Map.of(
            "gibbs",
            Mcmc.gibbs().draws(1000),
            "nuts",
            Mcmc.nuts().warmup(300).draws(500),
            "mala",
            Mcmc.mala().draws(15_000));
    return Stream.of("I", "II")
        .flatMap(
            setting ->
                Stream.of("10", "0.1")
                    .flatMap(
                        tau2 ->
                            Stream.of("gibbs", "nuts", "mala")
                                .map(
                                    name ->
                                        Arguments.of(
                                            name, setting, tau2, samplers.get(name).chains(2)))));
  }

  @ParameterizedTest(name = "{0}, setting {1}, tau2 {2}")
  @MethodSource("runs")
  void meansAndSdsAgreeWithinMonteCarloError(
      String name, String setting, String tau2, Mcmc sampler) {
    Table x = Table.of(Csv.numbers(Csv.resource("stan/" + setting + "-x.csv")));
    Table y = Table.of(Csv.numbers(Csv.resource("stan/" + setting + "-y.csv")));
    double[][] stan = Csv.numbers(Csv.resource("stan/" + setting + "-tau2-" + tau2 + ".csv"));
    Model model =
        Model.of(y)
            .likelihood(Likelihoods.gaussian(Noise.known(1)))
            .plus(Terms.regression("M", x, Priors.spectralStudent(Double.parseDouble(tau2))));
    Samples samples = sampler.fit(model).samples();
    double[] meanScores = new double[stan.length];
    double[] sdScores = new double[stan.length];
    for (int k = 0; k < stan.length; k++) {
      double[][] draws = samples.draws(k % x.columns() * y.columns() + k / x.columns());
      meanScores[k] = MonteCarlo.meanScore(draws, stan[k][0], stan[k][2]);
      // Stan gives no error for its sds. Its 1000 NUTS draws are worth about 400 for a variance.
      sdScores[k] = MonteCarlo.sdScore(draws, stan[k][1], stan[k][1] / Math.sqrt(2 * 400));
    }
    for (double[] scores : List.of(meanScores, sdScores)) {
      // Of the 20000 scores in this class, one passes 5.2 by chance once in 250 seeds.
      assertThat(Arrays.stream(scores).map(Math::abs).max().orElseThrow()).isLessThan(5.2);
      // Setting I has only 96 scores, and they are correlated. Over 40 runs their root mean square
      // had an sd of 0.085 about 1.12; Stan's own error keeps it above 1 however long we sample.
      assertThat(Math.sqrt(Matrices.dot(scores, scores) / scores.length))
          .isLessThan(setting.equals("I") ? 1.5 : 1.3);
    }
  }
}
