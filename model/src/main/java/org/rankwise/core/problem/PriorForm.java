package org.rankwise.core.problem;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.rankwise.core.family.Family;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.prior.Sparsity;

/**
 * A built-in prior as plain data, as a saved fit holds it.
 *
 * @param family a name that never changes once it is released, and neither do its parameters'
 */
public record PriorForm(String family, Map<String, Double> parameters) {
  /** Returns the form of a built-in prior, or nothing for any other. */
  public static Optional<PriorForm> of(Prior prior) {
    return prior instanceof Family.Member member
        ? Optional.of(new PriorForm(member.family().name(), member.family().parameters()))
        : Optional.empty();
  }

  /** Returns the prior, or nothing if this release does not know the family. */
  public Optional<Prior> build() {
    boolean learned = parameters.isEmpty();
    int rank = parameters.getOrDefault("rank", -1.0).intValue();
    double lambda = parameter("lambda");
    return Optional.ofNullable(
        switch (family) {
          case "normal" -> learned ? Priors.normal() : Priors.normal(parameter("scale"));
          case "normal-by-column" -> Priors.normalByColumn();
          case "spectral-student" ->
              learned ? Priors.spectralStudent() : Priors.spectralStudent(parameter("tau2"));
          case "factors" -> learned ? Priors.factors() : Priors.factors(rank);
          case "rating-factors" -> learned ? Priors.ratingFactors() : Priors.ratingFactors(rank);
          case "sparse-factors" -> learned ? Priors.sparseFactors() : Priors.sparseFactors(rank);
          case "fixed-factors" -> Priors.fixedFactors(rank, parameter("variance"));
          case "nuclear-norm" -> Priors.nuclearNorm(lambda);
          case "scad" -> Priors.scad(lambda, parameter("gamma"));
          case "mcp" -> Priors.mcp(lambda, parameter("gamma"));
          case "rank-at-most" -> Priors.rankAtMost(rank);
          case "row-sparse" -> Priors.rowSparse(lambda, rank);
          case "hard-rows", "soft-rows", "scad-rows" -> sparsity().onRows(lambda);
          case "hard-cells", "soft-cells", "scad-cells" -> sparsity().onCells(lambda);
          default -> null;
        });
  }

  private Sparsity sparsity() {
    return Sparsity.valueOf(family.substring(0, family.indexOf('-')).toUpperCase(Locale.ROOT));
  }

  // The factories refuse NaN, naming the parameter.
  private double parameter(String name) {
    return parameters.getOrDefault(name, Double.NaN);
  }
}
