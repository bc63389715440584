package org.rankwise.likelihood;

import org.rankwise.check.Checks;

/** The built-in likelihoods. */
public final class Likelihoods {
  private Likelihoods() {}

  /** Gaussian noise with a learned variance per response. */
  public static Likelihood gaussian() {
    return gaussian(Noise.perResponse());
  }

  /** Gaussian noise: y ~ N(mean, variance). */
  public static Likelihood gaussian(Noise noise) {
    return new GaussianLikelihood(noise);
  }

  /** Student-t noise with 4 degrees of freedom and a learned scale per response. */
  public static Likelihood studentT() {
    return studentT(4, Noise.perResponse());
  }

  /** Student-t noise: y = mean + sqrt(variance) t. Here "variance" is the squared scale. */
  public static Likelihood studentT(double degreesOfFreedom, Noise noise) {
    return new StudentLikelihood(
        Checks.positive("The degrees of freedom", degreesOfFreedom), noise);
  }

  /**
   * Mai and Alquier's tempered loss, exp(-rate (y - mean)^2), where rate is their lambda / n. It is
   * the Gaussian likelihood with variance 1 / (2 rate).
   */
  public static Likelihood quasi(double rate) {
    return gaussian(Noise.known(0.5 / Checks.positive("The tempering rate", rate)));
  }

  /** The tempered loss with the mean clipped to [-bound, bound]. Gibbs cannot run it. */
  public static Likelihood quasi(double rate, double bound) {
    return new ClippedLikelihood(
        Checks.positive("The tempering rate", rate), Checks.positive("The clipping bound", bound));
  }
}
