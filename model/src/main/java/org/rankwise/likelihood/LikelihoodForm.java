package org.rankwise.likelihood;

import java.util.Map;
import java.util.Optional;

/**
 * A built-in likelihood as plain data, as a saved fit holds it. For Rankwise's own use: make
 * likelihoods with {@link Likelihoods}.
 *
 * @param family a name that never changes once it is released, and neither do its parameters'
 */
public record LikelihoodForm(String family, Map<String, Double> parameters, Noise noise) {
  /** Returns the form of a built-in likelihood, or nothing for a user's own. */
  public static Optional<LikelihoodForm> of(Likelihood likelihood) {
    Noise noise = likelihood.noise();
    if (likelihood instanceof GaussianLikelihood) {
      return Optional.of(new LikelihoodForm("gaussian", Map.of(), noise));
    }
    if (likelihood instanceof StudentLikelihood student) {
      return Optional.of(
          new LikelihoodForm("student-t", Map.of("freedom", student.freedom()), noise));
    }
    if (likelihood instanceof ClippedLikelihood clipped) {
      return Optional.of(
          new LikelihoodForm(
              "clipped-loss", Map.of("rate", clipped.rate(), "bound", clipped.bound()), noise));
    }
    return Optional.empty();
  }

  /** Returns the likelihood, or nothing if this release does not know the family. */
  public Optional<Likelihood> build() {
    return switch (family) {
      case "gaussian" -> Optional.of(Likelihoods.gaussian(noise));
      case "student-t" -> Optional.of(Likelihoods.studentT(parameter("freedom"), noise));
      case "clipped-loss" -> Optional.of(Likelihoods.quasi(parameter("rate"), parameter("bound")));
      default -> Optional.empty();
    };
  }

  // The factories refuse NaN, naming the parameter.
  private double parameter(String name) {
    return parameters.getOrDefault(name, Double.NaN);
  }
}
