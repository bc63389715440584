package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rankwise.core.random.StandardNormal;
import org.rankwise.data.Table;
import org.rankwise.likelihood.AugmentedLikelihood;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.likelihood.SmoothLikelihood;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Parameter;
import org.rankwise.prior.SidePrior;

/** Tests what a user's likelihood or side prior makes of the values of its parameters. */
final class ParameterCheck {
  private static final List<Class<?>> CAPABILITIES =
      List.of(
          SmoothLikelihood.class,
          AugmentedLikelihood.class,
          GaussianMixtureLikelihood.class,
          LinkLikelihood.class);

  private ParameterCheck() {}

  /** Returns all the numbers at one free coordinate. Cutpoints are normal scores, moved by it. */
  static double[] valuesAt(List<Parameter> parameters, double free) {
    return parameters.stream()
        .flatMapToDouble(
            own ->
                own.isCutpoints()
                    ? IntStream.rangeClosed(1, own.size())
                        .mapToDouble(k -> free + StandardNormal.quantile(k / (own.size() + 1.0)))
                    : DoubleStream.generate(() -> own.valueAt(free)).limit(own.size()))
        .toArray();
  }

  /** Engines choose their moves by the declared likelihood, and then run what it gives. */
  static Optional<String> givenFault(ParametricLikelihood declared) {
    List<Parameter> parameters = declared.parameters();
    double[] values = valuesAt(parameters, 0);
    Optional<Likelihood> given = PriorCheck.attempt(() -> declared.given(values.clone()));
    if (given.isEmpty()) {
      return Optional.of(
          "given fails at the values %s. It must take those that parameters() declares: each one's numbers in turn."
              .formatted(Arrays.toString(values)));
    }
    Likelihood bound = given.get();
    Optional<Likelihood> moved =
        PriorCheck.attempt(() -> declared.given(valuesAt(parameters, 0.01)));
    if (values.length > 0 && moved.equals(given)) {
      return Optional.of(
          "given returns the same likelihood whatever the values. Let it return a new one that holds them.");
    }
    for (Class<?> capability : CAPABILITIES) {
      if (capability.isInstance(declared) && !capability.isInstance(bound)) {
        return Optional.of(
            "it implements %s, but what given returns (%s) does not. Let both implement the same interfaces."
                .formatted(capability.getSimpleName(), bound));
      }
    }
    boolean alike =
        bound.noise().equals(declared.noise())
            && (bound instanceof LinkLikelihood) == (declared instanceof LinkLikelihood)
            && (bound.isLocationScale() || !declared.isLocationScale())
            && (hasFixedWeights(bound) || !hasFixedWeights(declared));
    return alike
        ? Optional.empty()
        : Optional.of(
            "what given returns differs from it in noise(), isLocationScale(), hasFixedWeights() or having a link. Let those be the same at all values.");
  }

  /** Returns what is wrong with either side of a term's prior, at its parameters' centres. */
  static Optional<String> sideFault(Term term, FactorPrior prior, Table y) {
    int[] size = TermShape.freeSize(term, y);
    int[] rows =
        TermShape.hasRowFactors(term)
            ? Scope.ofRows(term, y).indices()
            : IntStream.range(0, size[0]).toArray();
    int[] columns =
        term.columnDesign().isIdentity()
            ? Scope.ofColumns(term, y).indices()
            : IntStream.range(0, size[1]).toArray();
    return sideFault("row", prior.rowSide(), rows)
        .or(() -> sideFault("column", prior.columnSide(), columns));
  }

  private static Optional<String> sideFault(String which, SidePrior side, int[] rows) {
    double[] values = valuesAt(side.parameters(), 0);
    for (int row : rows) {
      Optional<double[]> law =
          PriorCheck.attempt(
              () -> new double[] {side.mean(row, values), side.precision(row, values)});
      if (law.isEmpty()) {
        return Optional.of(
            "its %s side fails at index %d, given %d values. It must serve the indices %d to %d, and declare every parameter that it reads."
                .formatted(which, row, values.length, rows[0], rows[rows.length - 1]));
      }
      double mean = law.get()[0];
      double precision = law.get()[1];
      if (!(precision > 0 && Double.isFinite(mean + precision))) {
        return Optional.of(
            "its %s side gives the mean %s and the precision %s at index %d. Make both finite, and the precision positive."
                .formatted(which, mean, precision, row));
      }
    }
    return Optional.empty();
  }

  private static boolean hasFixedWeights(Likelihood own) {
    return own instanceof AugmentedLikelihood augmented && augmented.hasFixedWeights();
  }
}
