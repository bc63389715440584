package org.rankwise.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.method.catalogue.MethodCatalogue;
import org.rankwise.method.catalogue.Plan;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

class MethodTest {
  private static final int ROWS = 30;
  private static final Table Y =
      Table.of(
          DMatrixRMaj.wrap(ROWS, 4, new Random(1).ints(4 * ROWS, 1, 4).asDoubleStream().toArray()));
  private static final Model LINKED =
      Models.linked(Y, List.of(Terms.lowRank("L", Priors.factors()))).plus(Terms.intercept());

  private static Plan plan(String task, String name, Model model) {
    return Plan.of(MethodCatalogue.find(task, name), model);
  }

  private static Table limits(double value) {
    return Table.of(Matrices.filled(ROWS, 4, value));
  }

  @Test
  void autoAndMapStandForRecipesUnderGaussianNoise() {
    assertThat(plan("decompose", "auto", LINKED).method().name()).isEqualTo("ev-bidifac");
    assertThat(plan("decompose", "map", LINKED).method().name()).isEqualTo("bidifac");
    assertThat(plan("decompose", "gibbs", LINKED).start()).isEqualTo(Plan.Start.EVB);
    assertThat(plan("complete", "map", Models.completion(Y)).method().name())
        .isEqualTo("soft-impute");
  }

  @Test
  void theModelAndNotTheTaskGivesAutoAndMapTheirMeaning() {
    Model regression = Models.regression(Table.of(Rng.stream(2).normals(ROWS, 2)), Y);
    for (String task : List.of("regress", "complete", "decompose")) {
      assertThat(plan(task, "auto", LINKED).method().name()).isEqualTo("ev-bidifac");
      assertThat(plan(task, "auto", regression).engine()).isInstanceOf(Mcmc.class);
      assertThat(plan(task, "map", LINKED).method().name()).isEqualTo("bidifac");
      assertThat(plan(task, "map", regression).method().name()).isEqualTo("arrr");
      assertThat(plan(task, "map", Models.completion(Y)).method().name()).isEqualTo("soft-impute");
    }
    assertThat(Method.auto().fit(LINKED).method()).isEqualTo("ev-bidifac");
  }

  @Test
  void theQuasiRateIsHalfThePrecisionAboutTheColumnMeans() {
    assertThat(Likelihoods.quasiRate(Table.of(new double[][] {{0, 10}, {4, 14}}))).isEqualTo(0.125);
    assertThatThrownBy(() -> Likelihoods.quasiRate(limits(1))).hasMessageContaining("do not vary");
  }

  @Test
  void autoSamplesAnOpenModelFromARandomStart() {
    List<String> sites = IntStream.range(0, ROWS).mapToObj(i -> "s" + i % 3).toList();
    for (Model open :
        List.of(
            LINKED.plus(Terms.offset(limits(0.5))),
            LINKED.plus(Terms.groupEffects("site", sites)),
            LINKED.likelihood(Likelihoods.ordinal(1, 2, 3)),
            LINKED.likelihood(Likelihoods.censored(LINKED.likelihood(), limits(1), limits(9))))) {
      assertThat(plan("decompose", "auto", open).start()).isEqualTo(Plan.Start.RANDOM);
      assertThat(
              Method.of("decompose", "auto")
                  .sampler(mcmc -> mcmc.chains(1).warmup(5).draws(5))
                  .fit(open))
          .isInstanceOf(Posterior.class);
    }
  }

  @Test
  void theSearchForModulesKeepsAnOffset() {
    DMatrixRMaj y = Y.toMatrix();
    Arrays.setAll(y.data, at -> y.data[at] + (at / 4 - 15) * (at % 4 - 1.5));
    Model model =
        Models.linked(Table.of(y), List.of())
            .plus(Terms.intercept())
            .plus(Terms.offset(limits(0.5)));
    Model fitted =
        Method.of("decompose", "auto")
            .sampler(mcmc -> mcmc.chains(1).warmup(5).draws(5))
            .fit(model)
            .model();
    assertThat(fitted.offset()).isPresent();
    assertThat(fitted.terms()).anyMatch(TermShape::hasLoadings);
  }

  @Test
  void everyMethodOfATableHasAnEngineUnlessItNeedsAnIndex() {
    assertThat(Method.all())
        .filteredOn(
            method -> method.task().matches("regress|complete|decompose") && !method.fitsModels())
        .extracting(Method::name)
        .containsExactly("varying");
  }

  @Test
  void refusalsSayWhatThereIs() {
    assertThatThrownBy(() -> Method.of("complete", "arrr")).hasMessageContaining("soft-impute");
    assertThatThrownBy(() -> Method.of("impute", "auto")).hasMessageContaining("complete");
    assertThatThrownBy(() -> Method.of("panel", "auto").fit(LINKED))
        .hasMessageContaining("PanelEstimator");
    assertThatThrownBy(() -> Method.of("complete", "vb").sampler(mcmc -> mcmc))
        .hasMessageContaining("no sampler");
  }
}
