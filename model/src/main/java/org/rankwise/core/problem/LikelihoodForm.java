package org.rankwise.core.problem;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rankwise.core.family.Family;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;

/**
 * A built-in likelihood as plain data, as a saved fit holds it.
 *
 * @param family a name that never changes once it is released, and neither do its parameters'
 * @param columns each column's form if they differ, and otherwise nothing
 */
public record LikelihoodForm(
    String family, Map<String, Double> parameters, Noise noise, List<LikelihoodForm> columns) {
  /** The form of a likelihood that all columns share. */
  public LikelihoodForm(String family, Map<String, Double> parameters, Noise noise) {
    this(family, parameters, noise, List.of());
  }

  /** Returns the form of a built-in likelihood, or nothing for a user's own. */
  public static Optional<LikelihoodForm> of(Likelihood likelihood) {
    Noise noise = likelihood.noise();
    if (likelihood instanceof Family.Member member) {
      Family family = member.family();
      return Optional.of(new LikelihoodForm(family.name(), family.parameters(), noise));
    }
    if (likelihood instanceof CellLikelihood) {
      return Optional.empty();
    }
    List<LikelihoodForm> forms =
        likelihood.columns().stream().flatMap(own -> of(own).stream()).toList();
    return forms.isEmpty() || forms.size() < likelihood.columns().size()
        ? Optional.empty()
        : Optional.of(new LikelihoodForm("by-column", Map.of(), noise, forms));
  }

  /** Returns the likelihood, or nothing if this release does not know the family. */
  public Optional<Likelihood> build() {
    return switch (family) {
      case "gaussian" -> Optional.of(Likelihoods.gaussian(noise));
      case "student-t" -> Optional.of(Likelihoods.studentT(parameter("freedom"), noise));
      case "clipped-loss" -> Optional.of(Likelihoods.quasi(parameter("rate"), parameter("bound")));
      case "binomial" -> Optional.of(Likelihoods.binomial((int) parameter("trials")));
      case "poisson" -> Optional.of(Likelihoods.poisson());
      case "negative-binomial" -> Optional.of(Likelihoods.negativeBinomial(noise));
      case "ordinal" ->
          Optional.of(
              Likelihoods.ordinal(
                  noise,
                  IntStream.rangeClosed(1, parameters.size())
                      .mapToDouble(k -> parameter("level" + k))
                      .toArray()));
      case "by-column" -> {
        List<Likelihood> built = columns.stream().flatMap(form -> form.build().stream()).toList();
        yield built.size() < columns.size()
            ? Optional.empty()
            : Optional.of(Likelihoods.byColumn(built));
      }
      default -> Optional.empty();
    };
  }

  // The factories refuse NaN, naming the parameter.
  private double parameter(String name) {
    return parameters.getOrDefault(name, Double.NaN);
  }
}
