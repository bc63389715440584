package org.rankwise.examples.compare;

import java.util.Arrays;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.compare.Loo;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Fits;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.fit.Progress;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.study.Study;

/** Whether leave-one-out scores pick the likelihood that made the data. */
public final class LikelihoodChoice {
  private static final String DESCRIPTION =
      """
      A 60 x 15 table of rank 2 with a tenth of its cells missing, whose noise names the setting.
      The default completion model is fitted with the true likelihood and with its rival: Gaussian
      against Student-t with 4 degrees of freedom, or Poisson against negative binomial with
      dispersion 0.25. Each fit is one chain of 500 draws. Metrics:
        lead         the true likelihood's elpd less the rival's
        se           its standard error
        right        whether the lead is positive
        right-waic   the same by WAIC
        unreliable   the share of cells that Pareto k marks, under the true likelihood
      """;

  private record Sample(Table y, Likelihood truth, Likelihood rival) {}

  private LikelihoodChoice() {}

  /** Returns the study. */
  public static Study<?> study() {
    Likelihood gaussian = Likelihoods.gaussian();
    Likelihood student = Likelihoods.studentT();
    Likelihood poisson = Likelihoods.poisson();
    Likelihood dispersed = Likelihoods.negativeBinomial();
    return Study.<Sample>of(DESCRIPTION)
        .setting("gaussian", design(gaussian, student, 0))
        .setting("student-t", design(student, gaussian, 0))
        .setting("poisson", design(poisson, dispersed, 2))
        .setting("negative-binomial", design(dispersed, poisson, 2))
        .method("loo", LikelihoodChoice::score);
  }

  /** Draws the study's table under a likelihood, about this level on its link's scale. */
  public static Table table(Likelihood truth, double level, UniformRandomProvider random) {
    DMatrixRMaj y = Simulate.factorProduct(60, 15, 2, 0.5, random);
    Arrays.setAll(y.data, k -> truth.sample(level + y.data[k], 0.25, random));
    return Table.of(Simulate.holes(y, 0.1, random));
  }

  private static Study.Design<Sample> design(Likelihood truth, Likelihood rival, double level) {
    return random -> new Sample(table(truth, level, random), truth, rival);
  }

  private static Map<String, Double> score(Sample sample, long seed) {
    Loo truth = loo(sample.y, sample.truth, seed);
    Loo rival = loo(sample.y, sample.rival, seed);
    Loo.Difference lead = truth.minus(rival);
    return Map.of(
        "lead",
        lead.estimate(),
        "se",
        lead.standardError(),
        "right",
        lead.estimate() > 0 ? 1.0 : 0.0,
        "right-waic",
        truth.waic().estimate() > rival.waic().estimate() ? 1.0 : 0.0,
        "unreliable",
        (double) truth.unreliable() / truth.observations());
  }

  private static Loo loo(Table y, Likelihood likelihood, long seed) {
    Model model = Models.completion(y).likelihood(likelihood);
    Mcmc sampler = Mcmc.suitedTo(model).warmup(150).draws(500);
    return Loo.of(Fits.oneChain(sampler, model, seed), 1, Progress.none());
  }
}
