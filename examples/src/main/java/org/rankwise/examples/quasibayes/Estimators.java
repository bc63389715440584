package org.rankwise.examples.quasibayes;

import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Fits;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Metric;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.study.Study;

/** The methods that the studies compare. Each runs one chain on one thread. */
final class Estimators {
  /** The paper's lambda / n, which gives the Gaussian likelihood with variance 1. */
  static final double UNIT_VARIANCE_RATE = 0.5;

  /** The paper's tables come from tau = 10, although its text has tau^2 = 10. */
  private static final double TAU2 = 100;

  private static final Mcmc GIBBS = Mcmc.gibbs().warmup(300).draws(1000);

  private Estimators() {}

  /** Scores a fit, given what must be added to its fitted values. */
  @FunctionalInterface
  interface Scoring {
    Map<String, Double> of(Sample sample, Fit fit, double offset);
  }

  /** The paper's quasi-posterior, with the intercept known and no preconditioning. */
  static Study.Method<Sample> langevin(Mcmc sampler, double rate, Scoring scoring) {
    return (sample, seed) -> {
      Model model =
          Model.of(sample.centred())
              .scaling(Scaling.NONE)
              .likelihood(Likelihoods.quasi(rate))
              .plus(
                  Terms.regression(Models.COEFFICIENTS, sample.x(), Priors.spectralStudent(TAU2)));
      Fit fit = Fits.oneChain(sampler.metric(Metric.IDENTITY), model, seed);
      return scoring.of(sample, fit, sample.intercept());
    };
  }

  /** Adds the methods that {@link #describe} describes. */
  static Study<Sample> addAll(Study<Sample> study, int warmup, int draws, Scoring scoring) {
    Mcmc lmc = Mcmc.lmc().warmup(warmup).draws(draws);
    Mcmc mala = Mcmc.mala().warmup(warmup).draws(draws);
    return study
        .method("lmc", langevin(lmc, UNIT_VARIANCE_RATE, scoring))
        .method("mala", langevin(mala, UNIT_VARIANCE_RATE, scoring))
        .method("learned-tau", gibbs(Estimators::learnedTau, scoring))
        .method("default", gibbs(Models::regression, scoring))
        .method(
            "default-t",
            gibbs((x, y) -> Models.regression(x, y).likelihood(Likelihoods.studentT()), scoring));
  }

  static String describe(int warmup, int draws) {
    return String.format(
        Locale.ROOT,
        """
        Methods, each with one chain on one thread and a fixed number of draws:
          lmc, mala    the paper's: spectral Student prior, tau^2 = 100, known intercept,
                       variance 1; %d warm-up steps, which tune the step size, and %d draws
          learned-tau  that prior, with tau, the intercepts and the variances learned
          default      the default regression
          default-t    the default regression with Student-t noise
        The last three use Gibbs, with 300 warm-up sweeps and 1000 draws.
        """,
        warmup,
        draws);
  }

  private static Model learnedTau(Table x, Table y) {
    return Model.of(y)
        .plus(Terms.intercept())
        .plus(Terms.regression(Models.COEFFICIENTS, x, Priors.spectralStudent()));
  }

  private static Study.Method<Sample> gibbs(
      BiFunction<Table, Table, Model> model, Scoring scoring) {
    return (sample, seed) ->
        scoring.of(
            sample,
            Fits.oneChain(GIBBS, model.apply(sample.x(), Table.of(sample.seen())), seed),
            0);
  }
}
