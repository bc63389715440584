package org.rankwise.core.transposed;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.check.LazyList;
import org.rankwise.core.check.Wording;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Components;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.NewRows;
import org.rankwise.fit.Prediction;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;

/**
 * A linked fit seen with its rows and columns exchanged. Engines give likelihoods and noise
 * variances to columns, so a table whose rows need their own is fitted as its transpose, and shown
 * through this view. Its {@link #model} is a description, which no engine runs.
 */
public final class TransposedFit implements Fit {
  private static final Pattern SIDE =
      Pattern.compile("'[^']*'|factor column|\\b([Rr]ow|[Cc]olumn)(?=s?\\b)");

  private final Fit fit;
  private final Model model;
  private final Set<String> rows;

  /** Takes a fit of modules and, at most, an intercept. */
  public TransposedFit(Fit fit) {
    this.fit = fit;
    Model turned =
        Model.of(Transpose.of(fit.model().responses()))
            .scaling(fit.model().scaling())
            .likelihood(new ByRow(fit.model().likelihood()));
    for (Term term : fit.model().terms()) {
      turned =
          turned.plus(
              TermShape.hasLoadings(term)
                  ? Transpose.of(term).named(shownName(term))
                  : Terms.rowEffects());
    }
    model = turned;
    rows = Set.copyOf(model.responses().rowNames());
  }

  /** Returns the fit as its engine made it, whether or not it is seen through this view. */
  public static Fit beneath(Fit fit) {
    return fit instanceof TransposedFit view ? view.fit : fit;
  }

  /** A module that a search found is named after the transposed sets. */
  private static String shownName(Term module) {
    String[] sides = module.name().split(":", -1);
    boolean namedInOrder =
        sides.length == 2
            && sides[0].equals(String.join("+", module.rowSets()))
            && sides[1].equals(String.join("+", module.columnSets()));
    return namedInOrder ? sides[1] + ":" + sides[0] : module.name();
  }

  private String fittedName(String name) {
    int index = model.terms().stream().map(Term::name).toList().indexOf(name);
    return index < 0 ? name : fit.model().terms().get(index).name();
  }

  @Override
  public Model model() {
    return model;
  }

  @Override
  public String method() {
    return fit.method();
  }

  @Override
  public boolean converged() {
    return fit.converged();
  }

  @Override
  public double seconds() {
    return fit.seconds();
  }

  @Override
  public List<String> warnings() {
    return fit.warnings().stream().map(TransposedFit::withSidesExchanged).toList();
  }

  /** Exchanges the words for rows and columns, except in quoted names and in "factor columns". */
  private static String withSidesExchanged(String warning) {
    return SIDE.matcher(warning)
        .replaceAll(
            word ->
                switch (word.group()) {
                  case "row" -> "column";
                  case "Row" -> "Column";
                  case "column" -> "row";
                  case "Column" -> "Row";
                  default -> Matcher.quoteReplacement(word.group());
                });
  }

  @Override
  public Estimates term(String name) {
    return Transpose.of(fit.term(fittedName(name)));
  }

  @Override
  public List<String> parameterNames() {
    return fit.parameterNames();
  }

  /** Its columns are the features, which this view shows as rows. */
  @Override
  public Estimates parameter(String name) {
    return fit.parameter(name);
  }

  @Override
  public List<DMatrixRMaj> draws(String name) {
    List<DMatrixRMaj> draws = fit.draws(fittedName(name));
    return parameterNames().contains(name)
        ? draws
        : LazyList.of(draws.size(), s -> Matrices.transpose(draws.get(s)));
  }

  @Override
  public Estimates predictNew(NewRows given) {
    throw noNewRows();
  }

  @Override
  public Estimates importance(String name) {
    return fit.importance(fittedName(name));
  }

  @Override
  public Estimates contribution(String name) {
    return Transpose.of(fit.contribution(fittedName(name)));
  }

  @Override
  public double[] spectrum(String name) {
    return fit.spectrum(fittedName(name));
  }

  @Override
  public int rank(String name) {
    return fit.rank(fittedName(name));
  }

  @Override
  public Components components(String name) {
    Components own = fit.components(fittedName(name));
    return new Components(own.loadings(), own.values(), own.scores());
  }

  @Override
  public Estimates varianceShares(String name) {
    return Transpose.of(fit.varianceShares(fittedName(name)));
  }

  /** Returns the noise sd of each row, by column set. */
  @Override
  public Estimates noise() {
    return Transpose.of(fit.noise());
  }

  @Override
  public Estimates fitted() {
    return Transpose.of(fit.fitted());
  }

  @Override
  public Estimates imputed() {
    return Transpose.of(fit.imputed());
  }

  @Override
  public Prediction predictCell(String row, String column, double level) {
    if (!fit.model().likelihood().columns().isEmpty() && !isPlaced(row)) {
      throw new BadInputException(
          "The fitted rows differ in their likelihood, so the unseen row %s cannot be predicted. Name rows as the fit does, such as %s."
              .formatted(Wording.quoted(row), Wording.quoted(model.responses().rowNames().get(0))));
    }
    Prediction own = fit.predictCell(column, row, level);
    return new Prediction(own.summary(), own.unseenColumn(), own.unseenRow());
  }

  private boolean isPlaced(String row) {
    return rows.contains(row)
        || model.responses().rowSets().names().stream().anyMatch(set -> row.startsWith(set + ":"));
  }

  @Override
  public Estimates predict(Table predictors) {
    throw noNewRows();
  }

  @Override
  public Estimates predictRows(Table rows) {
    throw noNewRows();
  }

  @Override
  public Estimates predictRows(Table rows, Table predictors) {
    throw noNewRows();
  }

  private static BadInputException noNewRows() {
    return new BadInputException(
        "Each row of this fit is a feature with its own noise, so new rows cannot be predicted. Add them to their block, and fit again.");
  }

  @Override
  public List<Table> imputations(int count, long seed) {
    List<Table> tables = fit.imputations(count, seed);
    return LazyList.of(count, index -> Transpose.of(tables.get(index)));
  }

  /** Stands for likelihoods that belong to rows, which a model has no way to hold. */
  private record ByRow(Likelihood ofTranspose) implements Likelihood {
    @Override
    public Noise noise() {
      return ofTranspose.noise();
    }

    @Override
    public double logDensity(double observed, double mean, double variance) {
      return ofTranspose.logDensity(observed, mean, variance);
    }

    @Override
    public double sample(double mean, double variance, UniformRandomProvider random) {
      return ofTranspose.sample(mean, variance, random);
    }

    @Override
    public String toString() {
      return "with rows as the responses: " + ofTranspose;
    }
  }
}
