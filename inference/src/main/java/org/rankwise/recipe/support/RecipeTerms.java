package org.rankwise.recipe.support;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.problem.Scope;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.SpectralPrior;

/**
 * A model's parts as the recipes know them (levels, regressions and low-rank terms), and the means
 * of putting a recipe's priors on them. Recipes admit no other shape of term.
 */
public final class RecipeTerms {
  private RecipeTerms() {}

  /** A spectral prior that keeps no more than so many values. */
  public record Capped(SpectralPrior prior, int rank) implements SpectralPrior {
    @Override
    public double penalty(double[] values) {
      return values.length <= rank ? prior.penalty(values) : Double.POSITIVE_INFINITY;
    }

    @Override
    public double threshold(double step) {
      return prior.threshold(step);
    }

    @Override
    public double[] shrink(double[] values, double step) {
      return prior.shrink(Arrays.copyOf(values, Math.min(rank, values.length)), step);
    }

    @Override
    public String toString() {
      return prior + " and rank at most " + rank;
    }
  }

  /** Returns the terms X M. */
  public static List<Term> regressions(Model model) {
    return having(model, RecipeTerms::isRegression);
  }

  /** Returns the terms that are a matrix of the table's own shape. */
  public static List<Term> lowRank(Model model) {
    return having(model, RecipeTerms::isLowRank);
  }

  /** Returns the terms that are a level for each column. */
  public static List<Term> intercepts(Model model) {
    return having(model, term -> TermShape.isLevel(term) && !TermShape.hasRowFactors(term));
  }

  /** Returns the terms that are a level for each row. */
  public static List<Term> rowEffects(Model model) {
    return having(model, term -> TermShape.isLevel(term) && TermShape.hasRowFactors(term));
  }

  /** Returns the model with each regression changed. */
  public static Model mapRegressions(Model model, UnaryOperator<Term> change) {
    return model.mapTerms(term -> isRegression(term) ? change.apply(term) : term);
  }

  /** Returns the model with this prior on each low-rank term. */
  public static Model withLowRankPrior(Model model, Prior prior) {
    return model.mapTerms(term -> isLowRank(term) ? term.withPrior(prior) : term);
  }

  /** Returns an intercept, or row effects, without any prior. */
  public static Term flat(Term level) {
    return (TermShape.hasRowFactors(level) ? Terms.rowEffects() : Terms.intercept())
        .named(level.name())
        .on(level.rowSets(), level.columnSets());
  }

  /** Returns the intercepts and row effects, without any prior. */
  public static List<Term> flatLevels(Model model) {
    return model.terms().stream().filter(TermShape::isLevel).map(RecipeTerms::flat).toList();
  }

  /** Puts a spectral prior on a term, keeping its stated number of factors as a cap. */
  public static Term penalised(Term term, Prior spectral) {
    return term.withPrior(
        term.prior().orElseThrow() instanceof FactorPrior factors && factors.rank().isPresent()
            ? new Capped((SpectralPrior) spectral, factors.rank().getAsInt())
            : spectral);
  }

  /** Returns the model of these terms under Gaussian noise of variance 1. */
  public static Model unitNoise(Table y, List<Term> terms) {
    return plus(Model.of(y).likelihood(Likelihoods.gaussian(Noise.known(1))), terms);
  }

  public static Model plus(Model model, List<Term> terms) {
    Model extended = model;
    for (Term term : terms) {
      extended = extended.plus(term);
    }
    return extended;
  }

  /** Returns a point estimate's matrices by term name. */
  public static Map<String, Factors> matrices(Estimate fit) {
    List<Factors> terms = ((DrawFit) fit).fullDraws().get(0).terms();
    Map<String, Factors> byName = new HashMap<>();
    for (int t = 0; t < terms.size(); t++) {
      byName.put(fit.model().terms().get(t).name(), terms.get(t));
    }
    return byName;
  }

  public static void refuseRegression(Model model, String recipe) {
    if (!regressions(model).isEmpty()) {
      throw new BadInputException(recipe + " takes no predictors. Use arrr, or a sampler.");
    }
  }

  public static Term onlyLowRank(Model model, String recipe) {
    refuseRegression(model, recipe);
    List<Term> terms = lowRank(model);
    if (terms.size() != 1) {
      throw new BadInputException(
          recipe
              + " needs exactly one low-rank term, but the model has "
              + terms.size()
              + ". For several, use ev-bidifac or bidifac.");
    }
    return terms.get(0);
  }

  /** Returns the sets on which a term acts, in a form that can be compared. */
  public static List<BitSet> place(Term term, Table y) {
    return List.of(Scope.ofRows(term, y).sets(), Scope.ofColumns(term, y).sets());
  }

  /** Two such terms could trade components freely. */
  public static void refuseTwins(List<Term> terms, Table y) {
    Map<List<BitSet>, Term> seen = new HashMap<>();
    for (Term term : terms) {
      Term twin = seen.put(place(term, y), term);
      if (twin != null) {
        throw new BadInputException(
            "The terms '"
                + twin.name()
                + "' and '"
                + term.name()
                + "' act on the same blocks and cannot be told apart. Drop one.");
      }
    }
  }

  private static boolean isRegression(Term term) {
    return TermShape.hasLoadings(term) && term.predictors().isPresent();
  }

  private static boolean isLowRank(Term term) {
    return TermShape.hasLoadings(term) && TermShape.hasRowFactors(term);
  }

  private static List<Term> having(Model model, Predicate<Term> shape) {
    return model.terms().stream().filter(shape).toList();
  }
}
