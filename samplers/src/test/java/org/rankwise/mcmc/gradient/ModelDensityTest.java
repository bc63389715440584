package org.rankwise.mcmc.gradient;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.density.GradientCheck;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.gibbs.RankSearch;
import org.rankwise.mcmc.simulate.Simulator;
import org.rankwise.model.Design;
import org.rankwise.model.Designs;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.prior.Sides;
import org.rankwise.testing.OpenModels;
import org.rankwise.testing.Simulated;

class ModelDensityTest {
  static Stream<Arguments> pairs() {
    List<Likelihood> likelihoods =
        List.of(
            Likelihoods.gaussian(),
            Likelihoods.gaussian(Noise.shared()),
            Likelihoods.studentT(),
            Likelihoods.quasi(0.2),
            Likelihoods.quasi(0.5, 1));
    return Stream.of(
            Priors.normal(),
            Priors.normal(2),
            Priors.spectralStudent(),
            Priors.spectralStudent(0.3),
            Priors.factors(),
            Priors.fixedFactors(2, 0.5))
        .flatMap(prior -> likelihoods.stream().map(likelihood -> Arguments.of(prior, likelihood)));
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void gradientMatchesFiniteDifferences(Prior prior, Likelihood likelihood) {
    Simulated data = Simulated.of(9, 4, 3, 1);
    Model cached =
        Model.of(Table.of(data.y()))
            .likelihood(likelihood)
            .plus(Terms.intercept())
            .plus(Terms.regression("B", Table.of(data.x()), prior));
    Table grid =
        cached
            .responses()
            .withSets(Partition.of(List.of("a", "b"), 4, 5), Partition.of(List.of("u", "v"), 1, 2));
    Model linked =
        cached
            .responses(grid)
            .scaling(Scaling.BLOCKS)
            .plus(Terms.rowEffects())
            .plus(Terms.lowRank("L", prior).on(List.of("b"), List.of("v")));
    for (Model model : List.of(cached, cached.plus(Terms.lowRank("L", prior)), linked)) {
      assertGradient(model, model.toString());
    }
  }

  @Test
  void soDoesThatOfEveryOpenModel() {
    DMatrixRMaj pattern = Matrices.filled(7, 3, 1);
    pattern.set(2, 1, Double.NaN);
    Map<String, Model> models = new LinkedHashMap<>(OpenModels.on(Table.of(pattern)));
    Design z = Designs.covariates(Table.of(Rng.stream(1).normals(3, 2)));
    Prior sided = Priors.factors(2, Sides.horseshoe(), new OpenModels.Trend());
    models.put(
        "factors of designs",
        models.get("groups").plus(Terms.of("F", Designs.identity(), sided, z)));
    models.forEach(
        (name, template) -> {
          Model simulated = new Simulator(template, table -> true).draw(Rng.stream(4)).model();
          for (Scaling scaling : List.of(Scaling.NONE, Scaling.STANDARDIZE)) {
            assertGradient(simulated.scaling(scaling), name);
          }
        });
  }

  @Test
  void andThatOfASparseTable() {
    TableBuilder sparse = Table.of(new double[40][30]).blank();
    IntStream.range(0, 70).forEach(k -> sparse.add(k % 40, k * 7 % 30, k % 5));
    List<String> labels = IntStream.range(0, 40).mapToObj(i -> "g" + i % 6).toList();
    assertGradient(
        Models.ratings(sparse.build()).plus(Terms.groupEffects("site", labels)), "ratings");
  }

  private static void assertGradient(Model model, String name) {
    Problem problem = Problem.of(model);
    ModelDensity density = new ModelDensity(problem, RankSearch.firstCaps(problem));
    double[] position = Matrices.scaled(Rng.stream(2).normals(density.dimension(), 1), 0.5).data;
    assertThat(GradientCheck.at(density, position).error()).as(name).isLessThan(1e-6);
  }
}
