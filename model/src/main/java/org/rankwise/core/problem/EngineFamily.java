package org.rankwise.core.problem;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rankwise.data.BadInputException;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.LogisticLikelihood;
import org.rankwise.likelihood.Noise;
import org.rankwise.likelihood.SmoothLikelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.GaussianMixturePrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.ProximalPrior;
import org.rankwise.prior.RowSparsePrior;
import org.rankwise.prior.SmoothPrior;
import org.rankwise.prior.SpectralPrior;

/** The capabilities that each family of engines needs, and the refusal when a model lacks one. */
public enum EngineFamily {
  /** The Gibbs sampler. */
  GIBBS("gibbs") {
    @Override
    boolean accepts(Likelihood likelihood) {
      return likelihood instanceof GaussianMixtureLikelihood
          || likelihood instanceof LinkLikelihood;
    }

    @Override
    boolean accepts(Term term, Prior prior) {
      if (prior instanceof GaussianMixturePrior mixture) {
        // Only a prior that factors over the responses can be drawn for some of them.
        return term.kind() == Term.Kind.LOW_RANK
            ? term.actsEverywhere()
            : mixture.hasIndependentEntries()
                || (term.kind() != Term.Kind.ROW_EFFECTS && term.columnSets().isEmpty());
      }
      return prior instanceof FactorPrior && term.kind() != Term.Kind.ROW_EFFECTS;
    }
  },
  /** Mean-field variational Bayes. */
  VARIATIONAL("vb") {
    @Override
    boolean accepts(Likelihood likelihood) {
      return likelihood instanceof GaussianMixtureLikelihood
          && likelihood instanceof SmoothLikelihood;
    }

    @Override
    boolean accepts(Term term, Prior prior) {
      if (prior instanceof GaussianMixturePrior mixture) {
        return mixture.hasIndependentEntries() && term.kind() != Term.Kind.LOW_RANK;
      }
      return prior instanceof FactorPrior && term.kind() != Term.Kind.ROW_EFFECTS;
    }
  },
  /** The gradient samplers. */
  GRADIENT("nuts, mala, lmc") {
    @Override
    boolean accepts(Likelihood likelihood) {
      return likelihood instanceof SmoothLikelihood;
    }

    @Override
    boolean accepts(Term term, Prior prior) {
      return prior instanceof SmoothPrior
          || (prior instanceof FactorPrior && term.kind() != Term.Kind.ROW_EFFECTS);
    }
  },

  /** The MAP engine. A joint density grows without bound as a learned scale falls to zero. */
  MAP("map") {
    @Override
    boolean accepts(Likelihood likelihood) {
      return likelihood instanceof SmoothLikelihood
          && likelihood.noise().knownVariance().isPresent();
    }

    @Override
    boolean accepts(Term term, Prior prior) {
      if (prior.scale().isLearned()) {
        return false;
      }
      boolean factored =
          prior instanceof SpectralPrior
              || prior instanceof RowSparsePrior
              || (prior instanceof FactorPrior factors && !factors.columnScale().isLearned());
      return prior instanceof ProximalPrior
          || prior instanceof SmoothPrior
          || (factored && term.kind() != Term.Kind.ROW_EFFECTS);
    }
  };

  private final String members;

  EngineFamily(String members) {
    this.members = members;
  }

  abstract boolean accepts(Likelihood likelihood);

  abstract boolean accepts(Term term, Prior prior);

  /** Tells whether this family can run the model. */
  public boolean canRun(Model model) {
    return obstacle(model).isEmpty();
  }

  /**
   * Refuses a model that this family cannot run, naming the engines that can, or one whose parts
   * are not what they declare.
   */
  public void require(Model model, String engine) {
    Optional<String> obstacle = obstacle(model);
    if (obstacle.isPresent()) {
      String able =
          Stream.of(values())
              .filter(family -> family.canRun(model))
              .map(family -> family.members)
              .collect(Collectors.joining(", "));
      throw new BadInputException(
          engine
              + " cannot run "
              + obstacle.get()
              + ". "
              + (able.isEmpty() ? remedy(model) : "Engines that can: " + able + "."));
    }
    for (Likelihood own : Links.members(model.likelihood())) {
      refuseIf(LikelihoodCheck.fault(own, model, this), engine, "the likelihood (" + own + ")");
    }
    for (Term term : model.terms()) {
      refuseIf(
          term.prior().flatMap(prior -> PriorCheck.fault(term, prior, model.responses(), this)),
          engine,
          "the prior of term " + term);
    }
  }

  private static void refuseIf(Optional<String> fault, String engine, String part) {
    if (fault.isPresent()) {
      throw new BadInputException(engine + " cannot run " + part + ": " + fault.get());
    }
  }

  private static String remedy(Model model) {
    if (model.terms().stream()
        .anyMatch(term -> term.prior().orElse(null) instanceof DescribedPrior)) {
      return "The model has a prior that only describes an earlier fit. Use the model that you declared, or give the term a prior with withPrior.";
    }
    boolean lacksOnlyNoise =
        Links.members(model.likelihood()).stream().allMatch(SmoothLikelihood.class::isInstance)
            && MAP.canRun(model.likelihood(Likelihoods.gaussian(Noise.known(1))));
    return lacksOnlyNoise
        ? "Engines that can: map, once the noise variance is given with Noise.known."
        : "No engine suits this model: change its priors or likelihood.";
  }

  private Optional<String> obstacle(Model model) {
    if (this == VARIATIONAL && !model.likelihood().columns().isEmpty()) {
      return Optional.of("columns that differ in their likelihood");
    }
    List<Likelihood> likelihoods = Links.members(model.likelihood());
    for (Likelihood own : likelihoods) {
      if (!accepts(own)) {
        return Optional.of("the likelihood (" + own + ")");
      }
      if (this == GIBBS
          && model.weights().isPresent()
          && own instanceof GaussianMixtureLikelihood mixture
          && (!mixture.allowsPowers() || LatentDrawCheck.contradicts(mixture, 2))) {
        return Optional.of("cell weights under the likelihood (" + own + ")");
      }
    }
    boolean augments =
        likelihoods.stream()
            .allMatch(own -> !(own instanceof LinkLikelihood) || own instanceof LogisticLikelihood);
    return model.terms().stream()
        .filter(
            term ->
                !term.prior()
                    .map(prior -> accepts(term, prior) && acceptsRowScales(term, prior, augments))
                    .orElse(true))
        .map(term -> "the prior of term " + term)
        .findFirst()
        .or(() -> this == GIBBS ? withoutColumnForm(model) : Optional.empty());
  }

  private static Optional<String> withoutColumnForm(Model model) {
    return model.terms().stream()
        .filter(
            term ->
                term.prior().orElse(null) instanceof GaussianMixturePrior mixture
                    && !MixtureForms.of(term, mixture, model.responses()).byColumn())
        .map(
            term ->
                "the prior of term "
                    + term
                    + ". Given the matrix's transpose, drawPrecision must draw a precision under which the matrix's columns are independent normal, and its draws do not bear that out. "
                    + (term.prior().orElseThrow() instanceof SmoothPrior
                        ? "Make it agree with logDensity, or use a gradient sampler"
                        : "If it does so and the rows have no such form, let isOneSided() return true; otherwise implement SmoothPrior and use nuts"))
        .findFirst();
  }

  /** Row scales are drawn from cells that are Gaussian, if need be by augmentation. */
  private boolean acceptsRowScales(Term term, Prior prior, boolean augments) {
    return !(prior instanceof FactorPrior factors && factors.rowScales().isPresent())
        || (this == GIBBS && augments && term.kind() == Term.Kind.REGRESSION);
  }
}
