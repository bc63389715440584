package org.rankwise.method.catalogue;

import java.util.OptionalInt;
import java.util.stream.Stream;
import org.rankwise.core.problem.Links;
import org.rankwise.core.problem.TermShape;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.prior.FactorPrior;

/** What decides the meaning of auto and map, and where chains start. */
public final class ModelTraits {
  private ModelTraits() {}

  /** Tells whether the model is linked, and describes its rows by no predictors or groups. */
  public static boolean isDecomposition(Model model) {
    return model.scaling() == Scaling.BLOCKS
        && model.terms().stream()
            .allMatch(term -> TermShape.hasRowFactors(term) || TermShape.isLevel(term));
  }

  /** Tells whether the model is linked, and such that a Gaussian decomposition is on its scale. */
  public static boolean takesGaussianStart(Model model) {
    return isDecomposition(model) && !isGeneralised(model) && !needsSampler(model);
  }

  /** Tells whether the number of some term's factors is left to the engine, or is a limit. */
  public static boolean learnsRank(Model model) {
    return lacksModules(model) || factorPriors(model).findAny().isPresent();
  }

  /** Returns the first rank that a term's prior states. */
  public static OptionalInt statedRank(Model model) {
    return factorPriors(model).flatMapToInt(prior -> prior.rank().stream()).findFirst();
  }

  static boolean isGaussian(Model model) {
    return model.likelihood() instanceof GaussianMixtureLikelihood noise
        && noise.isGaussian()
        && !isGeneralised(model);
  }

  /**
   * Tells whether some column is binary, a count or ordinal, or the columns differ in their
   * likelihood.
   */
  static boolean isGeneralised(Model model) {
    return model.likelihood() instanceof LinkLikelihood
        || model.likelihood() instanceof ParametricLikelihood
        || !model.likelihood().columns().isEmpty();
  }

  /**
   * Tells whether there is an offset, a design such as groups, a side prior, censoring or
   * cutpoints.
   */
  static boolean needsSampler(Model model) {
    return model.offset().isPresent()
        || !model.terms().stream().allMatch(TermShape::isBasic)
        || model.terms().stream().anyMatch(TermShape::hasEntrywiseSide)
        || model.likelihood() instanceof CellLikelihood
        || Links.members(model.likelihood()).stream()
            .anyMatch(ParametricLikelihood.class::isInstance);
  }

  static boolean lacksModules(Model model) {
    return model.scaling() == Scaling.BLOCKS
        && model.terms().stream()
            .noneMatch(term -> TermShape.hasRowFactors(term) && TermShape.hasLoadings(term));
  }

  private static Stream<FactorPrior> factorPriors(Model model) {
    return model.terms().stream()
        .flatMap(term -> term.prior().stream())
        .filter(FactorPrior.class::isInstance)
        .map(FactorPrior.class::cast);
  }
}
