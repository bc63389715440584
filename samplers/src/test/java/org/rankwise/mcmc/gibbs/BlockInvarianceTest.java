package org.rankwise.mcmc.gibbs;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Modules;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

/**
 * The {@link Invariance} test of the basic terms, under every likelihood without parameters of its
 * own.
 */
class BlockInvarianceTest {

  static Stream<Arguments> models() {
    Rng rng = Rng.stream(3);
    Table tall = Table.of(rng.normals(7, 3));
    Table wide = Table.of(rng.normals(7, 9));
    Model holes = Model.of(Invariance.pattern(7, 3, 0.7, false, rng));
    Term intercept = Terms.intercept(Priors.normal(1));
    Term latent = Terms.lowRank("L", Priors.factors(2));
    return Stream.of(
        Arguments.of(
            "default",
            holes
                .plus(intercept)
                .plus(Terms.regression("B", tall, Priors.factors(2)))
                .plus(latent)),
        Arguments.of(
            "wide, Student-t, repeats",
            Model.of(Invariance.pattern(7, 3, 0.7, true, rng))
                .likelihood(Likelihoods.studentT(4, Noise.shared()))
                .plus(Terms.regression("B", wide, Priors.factors(2)))
                .plus(latent)),
        Arguments.of(
            "row-sparse",
            holes.plus(Terms.regression("B", tall, Priors.sparseFactors(2))).plus(latent)),
        Arguments.of(
            "row-sparse, wide", holes.plus(Terms.regression("B", wide, Priors.sparseFactors(2)))),
        Arguments.of(
            "cached, learned tau",
            holes.plus(intercept).plus(Terms.regression("B", tall, Priors.spectralStudent()))),
        Arguments.of(
            "cached, wide, fixed tau",
            holes.plus(Terms.regression("B", wide, Priors.spectralStudent(2)))),
        Arguments.of(
            "cached, more holes than predictors",
            Model.of(Invariance.pattern(24, 3, 0.5, false, Rng.stream(5)))
                .plus(
                    Terms.regression(
                        "B", Table.of(Rng.stream(6).normals(24, 2)), Priors.spectralStudent(0.3)))),
        Arguments.of(
            "ridge, fixed factors",
            holes
                .likelihood(Likelihoods.gaussian(Noise.shared()))
                .plus(Terms.regression("B", tall, Priors.normal()))
                .plus(Terms.lowRank("L", Priors.fixedFactors(2, 0.6)))),
        Arguments.of(
            "spectral completion", holes.plus(Terms.lowRank("L", Priors.spectralStudent()))),
        Arguments.of(
            "sparse",
            Model.of(Invariance.pattern(14, 9, 0.12, false, rng))
                .plus(Terms.intercept(Priors.normal()))
                .plus(Terms.rowEffects())
                .plus(latent)),
        Arguments.of(
            "linked",
            linked(Invariance.pattern(7, 6, 0.85, false, rng), 2)
                .plus(
                    Terms.regression("B", tall, Priors.factors(2)).on(List.of("a"), List.of("v")))),
        Arguments.of(
            "linked, holes filled", linked(Invariance.pattern(26, 26, 0.9, false, rng), 12)));
  }

  static Stream<Arguments> shortcutModels() {
    Rng rng = Rng.stream(3);
    Table tall = Table.of(rng.normals(7, 3));
    Table wide = Table.of(rng.normals(7, 9));
    Term intercept = Terms.intercept(Priors.normal(1));
    Term latent = Terms.lowRank("L", Priors.factors(2));
    return Stream.of(
        Arguments.of(
            "collapsed, complete, wide",
            Model.of(Invariance.pattern(7, 3, 1, false, Rng.stream(7)))
                .plus(Terms.intercept(Priors.normal()))
                .plus(Terms.regression("B", wide, Priors.factors(2)))
                .plus(latent)),
        Arguments.of(
            "long columns under one noise",
            Model.of(Invariance.pattern(60, 3, 0.6, false, Rng.stream(11)))
                .likelihood(Likelihoods.gaussian(Noise.shared()))
                .plus(Terms.intercept(Priors.normal()))
                .plus(Terms.rowEffects())
                .plus(latent)),
        Arguments.of(
            "collapsed, few holes",
            Model.of(Invariance.pattern(7, 4, 0.8, false, Rng.stream(8)))
                .plus(intercept)
                .plus(latent)),
        Arguments.of(
            "collapsed, mostly holes",
            Model.of(Invariance.pattern(7, 4, 0.5, false, Rng.stream(9)))
                .plus(intercept)
                .plus(Terms.regression("B", tall, Priors.factors(2)))
                .plus(latent)));
  }

  static Stream<Arguments> linkModels() {
    Rng rng = Rng.stream(3);
    Table tall = Table.of(rng.normals(7, 3));
    Table wide = Table.of(rng.normals(7, 9));
    Model holes = Model.of(Invariance.pattern(7, 3, 0.7, false, rng));
    Term intercept = Terms.intercept(Priors.normal(1));
    Term latent = Terms.lowRank("L", Priors.factors(2));
    Term bounded = Terms.lowRank("L", Priors.fixedFactors(2, 0.6));
    return Stream.of(
        Arguments.of(
            "Polya-Gamma, mixed",
            holes
                .likelihood(
                    Likelihoods.byColumn(
                        List.of(
                            Likelihoods.bernoulli(),
                            Likelihoods.gaussian(),
                            Likelihoods.binomial(4))))
                .plus(intercept)
                .plus(Terms.regression("B", tall, Priors.factors(2)))
                .plus(latent)),
        Arguments.of(
            "Polya-Gamma, nearly full and mostly Gaussian",
            Model.of(Invariance.pattern(7, 4, 0.92, false, Rng.stream(10)))
                .likelihood(
                    Likelihoods.byColumn(
                        List.of(
                            Likelihoods.gaussian(),
                            Likelihoods.binomial(4),
                            Likelihoods.gaussian(),
                            Likelihoods.gaussian())))
                .plus(intercept)
                .plus(latent)),
        Arguments.of(
            "Newton, learned scales",
            Model.of(Invariance.pattern(7, 3, 0.7, true, Rng.stream(4)))
                .likelihood(Likelihoods.binomial(12))
                .plus(intercept)
                .plus(Terms.rowEffects())
                .plus(latent)),
        // Under half-Cauchy scales a count could overflow.
        Arguments.of(
            "Newton, counts",
            holes
                .likelihood(
                    Likelihoods.byColumn(
                        List.of(
                            Likelihoods.poisson(),
                            Likelihoods.negativeBinomial(),
                            Likelihoods.studentT())))
                .plus(intercept)
                .plus(Terms.regression("B", wide, Priors.fixedFactors(2, 0.3)))
                .plus(bounded)));
  }

  private static Model linked(Table cells, int rank) {
    Table y =
        cells.withSets(
            Partition.of(List.of("a", "b"), cells.rows() / 2, (cells.rows() + 1) / 2),
            Partition.of(List.of("u", "v"), cells.columns() / 2, cells.columns() / 2));
    List<Term> modules =
        List.of(
            Modules.of(List.of("a", "b"), List.of("u", "v")),
            Modules.of(List.of("a"), List.of("u", "v")),
            Modules.of(List.of("a", "b"), List.of("u")));
    return Models.linked(y, modules)
        .mapTerms(term -> term.withPrior(Priors.factors(rank)))
        .plus(Terms.rowEffects());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"models", "shortcutModels", "linkModels"})
  void blocksLeaveThePosteriorInvariantAndPlantedBugsDoNot(String name, Model model) {
    Problem template = Problem.of(model.scaling(Scaling.NONE));
    Invariance.check(template, rng -> new PriorDraw(template, rng)::state);
  }
}
