package org.rankwise.core.problem;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rankwise.core.family.CountDependent;
import org.rankwise.data.BadInputException;
import org.rankwise.likelihood.AugmentedLikelihood;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.Noise;
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.likelihood.SmoothLikelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.prior.EffectPrior;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.GaussianMixturePrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.ProximalPrior;
import org.rankwise.prior.RowSparsePrior;
import org.rankwise.prior.SidePrior;
import org.rankwise.prior.SmoothPrior;
import org.rankwise.prior.SpectralPrior;

/** The capabilities that each family of engines needs, and the refusal when a model lacks one. */
public enum EngineFamily {
  /** The Gibbs sampler. */
  GIBBS("gibbs") {
    @Override
    boolean accepts(Likelihood likelihood) {
      return likelihood instanceof AugmentedLikelihood || likelihood instanceof LinkLikelihood;
    }

    @Override
    boolean accepts(Term term, Prior prior) {
      boolean byResponse = term.columnDesign().isIdentity();
      if (prior instanceof EffectPrior) {
        return true;
      }
      if (prior instanceof GaussianMixturePrior mixture) {
        // Only a prior that factors over the responses can be drawn for some of them.
        return (byResponse && TermShape.hasRowFactors(term))
            ? term.actsEverywhere()
            : mixture.hasIndependentEntries() || (byResponse && term.columnSets().isEmpty());
      }
      return prior instanceof FactorPrior factors
          && byResponse
          && !(factors.rowSide() instanceof SidePrior.LikeResiduals)
          && !(factors.columnSide() instanceof SidePrior.RowScaled)
          && (term.predictors().isPresent() || !needsCompletedData(prior));
    }
  },
  /** Mean-field variational Bayes. */
  VARIATIONAL("vb") {
    @Override
    boolean accepts(Likelihood likelihood) {
      return likelihood instanceof GaussianMixtureLikelihood
          && likelihood instanceof SmoothLikelihood
          && !(likelihood instanceof ParametricLikelihood);
    }

    @Override
    boolean accepts(Term term, Prior prior) {
      boolean byResponse = term.columnDesign().isIdentity();
      if (prior instanceof GaussianMixturePrior mixture) {
        return mixture.hasIndependentEntries() && !(byResponse && TermShape.hasRowFactors(term));
      }
      return byResponse && hasStandardSides(prior);
    }

    @Override
    Model adapt(Model model) {
      return model.mapTerms(
          term ->
              term.prior().orElse(null) instanceof CountDependent ratings
                  ? term.withPrior((Prior) ratings.plain())
                  : term);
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
          || prior instanceof EffectPrior
          || (prior instanceof FactorPrior && !needsCompletedData(prior));
    }
  },
  /** The MAP engine. A joint density grows without bound as a learned scale falls to zero. */
  MAP("map") {
    @Override
    boolean accepts(Likelihood likelihood) {
      return likelihood instanceof SmoothLikelihood
          && likelihood.noise().knownVariance().isPresent()
          && !(likelihood instanceof ParametricLikelihood);
    }

    @Override
    boolean accepts(Term term, Prior prior) {
      if (prior.scale().isLearned()) {
        return false;
      }
      boolean factored =
          prior instanceof SpectralPrior
              || prior instanceof RowSparsePrior
              || (prior instanceof FactorPrior factors
                  && !factors.columnScale().isLearned()
                  && hasStandardSides(prior));
      return prior instanceof ProximalPrior
          || prior instanceof SmoothPrior
          || (factored && term.columnDesign().isIdentity());
    }
  };

  private final String members;

  EngineFamily(String members) {
    this.members = members;
  }

  abstract boolean accepts(Likelihood likelihood);

  abstract boolean accepts(Term term, Prior prior);

  /** Returns a recipe's fitted model as it was declared, if only that lets this family run it. */
  public Model resolve(Model model) {
    Model declared = model.asDeclared();
    return adapt(
        !declared.terms().equals(model.terms()) && !canRun(model) && canRun(declared)
            ? declared
            : model);
  }

  /** Puts this family's stand-ins in the place of default priors that it cannot fit. */
  Model adapt(Model model) {
    return model;
  }

  /** Tells whether this family can run the model. */
  public boolean canRun(Model model) {
    return obstacle(adapt(model)).isEmpty();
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
    if (this == VARIATIONAL && model.likelihood() instanceof CellLikelihood) {
      return Optional.of("the likelihood (" + model.likelihood() + ")");
    }
    for (Term term : model.terms()) {
      if ((this == VARIATIONAL || this == MAP) && !TermShape.isBasic(term)) {
        return Optional.of("the designs of term '" + term.name() + "'");
      }
    }
    List<Likelihood> likelihoods = CellLikelihoods.kindsIn(model);
    for (Likelihood own : likelihoods) {
      if (!accepts(own)) {
        return Optional.of("the likelihood (" + own + ")");
      }
      if (this == GIBBS && model.weights().isPresent() && !allowsPowers(own)) {
        return Optional.of("cell weights under the likelihood (" + own + ")");
      }
    }
    boolean augments = likelihoods.stream().allMatch(AugmentedLikelihood.class::isInstance);
    return model.terms().stream()
        .filter(
            term ->
                !term.prior()
                    .map(prior -> accepts(term, prior) && (augments || !needsCompletedData(prior)))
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

  /**
   * Tells whether a side of the prior is drawn from cells that are Gaussian, if need be by
   * augmentation.
   */
  public static boolean needsCompletedData(Prior prior) {
    return prior instanceof FactorPrior factors
        && Stream.of(factors.rowSide(), factors.columnSide())
            .anyMatch(
                side ->
                    side instanceof SidePrior.RowScaled || side instanceof SidePrior.LikeResiduals);
  }

  private static boolean hasStandardSides(Prior prior) {
    return prior instanceof FactorPrior factors
        && TermShape.isStandard(factors.rowSide())
        && TermShape.isStandard(factors.columnSide());
  }

  private static boolean allowsPowers(Likelihood own) {
    return own instanceof LinkLikelihood
        || (own instanceof AugmentedLikelihood augmented
            && augmented.allowsPowers()
            && !(own instanceof GaussianMixtureLikelihood mixture
                && LatentDrawCheck.contradicts(mixture, 2)));
  }
}
