package org.rankwise.likelihood;

import java.util.List;
import org.rankwise.core.check.Advice;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.prior.Parameter;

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

  /**
   * Returns the default rate of the tempered loss, 1 / (2 v). Here v is the responses' variance
   * about their column means, which bounds the noise, so the rate is cautious.
   */
  public static double quasiRate(Table responses) {
    int[] count = new int[responses.columns()];
    double[] mean = new double[responses.columns()];
    double[] squares = {0};
    responses.forEach((i, j, value) -> mean[j] += (value - mean[j]) / ++count[j]);
    responses.forEach((i, j, value) -> squares[0] += (value - mean[j]) * (value - mean[j]));
    if (squares[0] == 0) {
      throw new BadInputException(
          "The responses do not vary, so they suggest no rate. " + Advice.GIVE_RATE);
    }
    return 0.5 / (squares[0] / responses.observations());
  }

  /** Responses of 0 or 1, with P(y = 1) = 1 / (1 + exp(-mean)). */
  public static Likelihood bernoulli() {
    return binomial(1);
  }

  /** The number of successes in this many trials, each of probability 1 / (1 + exp(-mean)). */
  public static Likelihood binomial(int trials) {
    return new BinomialLikelihood(Checks.atLeast("The number of trials", 1, trials));
  }

  /** Counts whose expectation and variance are exp(mean). */
  public static Likelihood poisson() {
    return new PoissonLikelihood();
  }

  /** Overdispersed counts, with a learned dispersion per response. */
  public static Likelihood negativeBinomial() {
    return negativeBinomial(Noise.perResponse());
  }

  /**
   * Counts of expectation mu = exp(mean) and variance mu + v mu^2. The dispersion v, the inverse of
   * R's {@code size}, takes the place of the noise variance.
   */
  public static Likelihood negativeBinomial(Noise dispersion) {
    return new NegativeBinomialLikelihood(dispersion);
  }

  /**
   * Ordered levels, such as 1 to 5, by the ordered probit: a latent N(mean, variance) value falls
   * between two of the column's learned {@link Parameter#cutpoints}, which are named "cut".
   */
  public static Likelihood ordinal(double... levels) {
    return ordinal(Noise.perResponse(), levels);
  }

  /**
   * The same with other noise. A known variance gives the latent value a unit, as an offset needs.
   */
  public static Likelihood ordinal(Noise noise, double... levels) {
    return OrdinalLikelihood.of(levels, noise);
  }

  /**
   * Gaussian or Student-t noise under detection limits. The limits have the responses' shape, with
   * holes where there is none. A response that equals its cell's limit is censored: it says that
   * the value lies at or beyond it.
   */
  public static Likelihood censored(Likelihood base, Table lower, Table upper) {
    return new CensoredLikelihood(base, lower, upper);
  }

  /**
   * One likelihood for each column, in order. A learned variance is shared only among columns whose
   * likelihoods are equal.
   */
  public static Likelihood byColumn(List<Likelihood> columns) {
    return PerColumnLikelihood.of(columns);
  }
}
