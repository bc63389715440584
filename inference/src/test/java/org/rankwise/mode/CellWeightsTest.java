package org.rankwise.mode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.variational.VariationalBayes;

/** A whole-number weight must act as that many copies of the observation, in every engine. */
class CellWeightsTest {
  private final Table y;
  private final Table weights;
  private final Table repeated;
  private final Table x;

  CellWeightsTest() {
    Rng rng = Rng.stream(4);
    DMatrixRMaj values = rng.normals(24, 5);
    DMatrixRMaj predictors = rng.normals(24, 2);
    Dense.addOuter(1, predictors, rng.normals(5, 2), values);
    Arrays.setAll(values.data, k -> rng.nextDouble() < 0.2 ? Double.NaN : values.data[k]);
    DMatrixRMaj copies = values.createLike();
    Arrays.setAll(copies.data, k -> values.data[k] > 0 ? 3 : 1);
    x = Table.of(predictors);
    y = Table.of(values);
    weights = Table.of(copies);
    TableBuilder builder = y.blank().allowRepeats();
    y.forEach(
        (i, j, value) ->
            IntStream.range(0, (int) copies.get(i, j)).forEach(n -> builder.add(i, j, value)));
    repeated = builder.build();
  }

  static Stream<Likelihood> known() {
    return Stream.of(Likelihoods.gaussian(Noise.known(2)), Likelihoods.studentT(9, Noise.known(2)));
  }

  static Stream<Likelihood> learned() {
    return Stream.of(Likelihoods.gaussian(), Likelihoods.studentT());
  }

  private Model model(Likelihood likelihood, Term term) {
    return Model.of(y)
        .likelihood(likelihood)
        .scaling(Scaling.NONE)
        .plus(Terms.intercept())
        .plus(term);
  }

  @ParameterizedTest
  @MethodSource("known")
  void modes(Likelihood likelihood) {
    for (Term term :
        List.of(
            Terms.lowRank("L", Priors.nuclearNorm(3)),
            Terms.regression("B", x, Priors.rowSparse(4)))) {
      Model model = model(likelihood, term);
      PosteriorMode solver = PosteriorMode.solver().tolerance(1e-9);
      Estimate weighted = solver.fit(model.weights(weights));
      Estimate copied = solver.fit(model.responses(repeated));
      assertThat(weighted.converged()).isTrue();
      assertThat(weighted.objective()).isCloseTo(copied.objective(), within(1e-8));
      assertThat(weighted.fitted().mean().data)
          .containsExactly(copied.fitted().mean().data, within(1e-5));
    }
  }

  @ParameterizedTest
  @MethodSource("learned")
  void variationalFits(Likelihood likelihood) {
    Model model = model(likelihood, Terms.lowRank("L", Priors.factors()));
    VariationalBayes engine = VariationalBayes.meanField().tolerance(1e-10);
    assertThat(engine.fit(model.weights(weights)).noise().mean().data)
        .containsExactly(engine.fit(model.responses(repeated)).noise().mean().data, within(1e-3));
  }

  @ParameterizedTest
  @MethodSource("learned")
  void posteriors(Likelihood likelihood) {
    Model model = model(likelihood, Terms.regression("B", x, Priors.normal(2)));
    Fit copied = Mcmc.gibbs().chains(1).draws(3000).fit(model.responses(repeated));
    for (Mcmc sampler : List.of(Mcmc.gibbs().draws(3000), Mcmc.nuts().draws(1500))) {
      Fit weighted = sampler.chains(1).seed(2).fit(model.weights(weights));
      for (Function<Fit, Estimates> part :
          List.<Function<Fit, Estimates>>of(Fit::noise, fit -> fit.term("intercept"))) {
        Summary found = part.apply(weighted).summary(0, 1, 0.9);
        Summary due = part.apply(copied).summary(0, 1, 0.9);
        // Four standard errors at an effective size of 700 each.
        assertThat(found.estimate()).isCloseTo(due.estimate(), within(0.22 * due.sd()));
        assertThat(found.sd()).isCloseTo(due.sd(), withinPercentage(15));
      }
    }
  }

  @Test
  void badWeightsAreLocated() {
    Model model = Model.of(Table.of(new double[][] {{1, 2}, {Double.NaN, 3}}));
    assertThatThrownBy(() -> model.weights(Table.of(new double[][] {{1, 1}, {0, 0}})))
        .hasMessageContaining("row '2', column '2' is 0.0");
    assertThatThrownBy(() -> model.weights(Table.of(new double[][] {{1, 1}})))
        .hasMessageContaining("1 x 2");
  }
}
