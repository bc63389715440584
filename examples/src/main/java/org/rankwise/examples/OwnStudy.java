package org.rankwise.examples;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.study.Study;
import org.rankwise.study.StudyRunner;

/** Asks whether a Student-t likelihood locates a centre better than a Gaussian one. */
public final class OwnStudy {
  private OwnStudy() {}

  /** Runs the study and prints its table. */
  public static void main(String[] args) {
    Study<Table> study =
        Study.<Table>of("The centre, 0, of 50 values")
            .setting("light-tails", random -> simulate(30, random))
            .setting("heavy-tails", random -> simulate(2, random))
            .method("gaussian", (y, seed) -> score(y, Likelihoods.gaussian(), seed))
            .method("student-t", (y, seed) -> score(y, Likelihoods.studentT(), seed));
    System.out.print(StudyRunner.replicates(20).seed(1).run(study).table());
  }

  private static Table simulate(double degreesOfFreedom, UniformRandomProvider random) {
    double[] values = TSampler.of(random, degreesOfFreedom).samples(50).toArray();
    return Table.of(new DMatrixRMaj(values));
  }

  private static Map<String, Double> score(Table y, Likelihood likelihood, long seed) {
    Model model = Model.of(y).likelihood(likelihood).plus(Terms.intercept());
    Fit fit = Mcmc.gibbs().chains(1).threads(1).draws(500).seed(seed).fit(model);
    Summary centre = fit.term(Terms.INTERCEPT).summary(0, 0, 0.95);
    return Map.of("error", Math.abs(centre.estimate()), "coverage", centre.covers(0) ? 1.0 : 0.0);
  }
}
