package org.rankwise.examples.quasibayes;

import java.util.List;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.study.Study;

/** Table 5: what tempering the likelihood does to error and coverage. */
public final class Tempering {
  private static final String SETTING = "III-50";

  private static final String DESCRIPTION =
      """
      Half of the responses are hidden and the predictors are independent. Each method samples the
      quasi-posterior with tau^2 = 100 and a known intercept, by one chain on one thread with 2000
      warm-up steps and 8000 draws. Its name gives lambda: n/2 is the true Gaussian likelihood.
      Metrics: est, the mean squared error of X M, and the coverage of its 95% intervals.
      """;

  private Tempering() {}

  /** A tempering of lambda = n / divisor, with its published figures. */
  private record Variant(String name, Mcmc sampler, int divisor, double est, double coverage) {}

  /** Returns the study. */
  public static Study<?> study() {
    Study<Sample> study =
        Study.<Sample>of(Setting.III.description() + DESCRIPTION)
            .setting(SETTING, random -> Setting.III.simulate(0, 50, random));
    for (Variant variant :
        List.of(
            new Variant("lmc-n", Mcmc.lmc(), 1, 0.279, 0.776),
            new Variant("lmc-n/2", Mcmc.lmc(), 2, 0.280, 0.911),
            new Variant("lmc-n/8", Mcmc.lmc(), 8, 0.288, 0.999),
            new Variant("lmc-n/32", Mcmc.lmc(), 32, 0.347, 1),
            new Variant("mala-n", Mcmc.mala(), 1, 0.277, 0.840),
            new Variant("mala-n/2", Mcmc.mala(), 2, 0.276, 0.950),
            new Variant("mala-n/8", Mcmc.mala(), 8, 0.276, 1),
            new Variant("mala-n/32", Mcmc.mala(), 32, 0.323, 1))) {
      Mcmc sampler = variant.sampler.warmup(2000).draws(8000);
      study =
          study
              .method(
                  variant.name,
                  Estimators.langevin(
                      sampler,
                      1.0 / variant.divisor,
                      (sample, fit, offset) -> Metrics.signal(sample, fit)))
              .published(SETTING, variant.name, Metrics.EST, variant.est)
              .published(SETTING, variant.name, Metrics.COVERAGE, variant.coverage);
    }
    return study;
  }
}
