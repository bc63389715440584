package org.rankwise.panel.counterfactual;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.TwoStep;

/**
 * Completes the untreated cells by {@link TwoStep}, with covariates of the units or of the periods.
 */
public final class TwoStepCompletion {
  private TwoStepCompletion() {}

  /**
   * Takes the covariates by name, each a table of units by periods that is constant along one side.
   */
  public static Counterfactual fit(
      Observations data, Map<String, Table> covariates, EstimatorOptions options) {
    Map<String, Map<String, Double>> ofUnits = new LinkedHashMap<>();
    Map<String, Map<String, Double>> ofPeriods = new LinkedHashMap<>();
    covariates.forEach(
        (name, table) -> {
          Optional<Map<String, Double>> byUnit = constantWithin(table, true);
          Optional<Map<String, Double>> byPeriod = constantWithin(table, false);
          if (byUnit.isPresent()) {
            ofUnits.put(name, byUnit.get());
          } else if (byPeriod.isPresent()) {
            ofPeriods.put(name, byPeriod.get());
          } else {
            throw new BadInputException(
                "two-step takes covariates that are constant within each unit or within each period,"
                    + " but '"
                    + name
                    + "' varies in both. Leave it out, or choose another method.");
          }
        });
    return fit(data, ofUnits, ofPeriods, OptionalDouble.empty(), options);
  }

  private static Counterfactual fit(
      Observations data,
      Map<String, Map<String, Double>> ofUnits,
      Map<String, Map<String, Double>> ofPeriods,
      OptionalDouble covariateLambda,
      EstimatorOptions options) {
    TwoStep model = TwoStep.completion();
    model = ofUnits.isEmpty() ? model : model.rowCovariates(table(data.unitNames(), ofUnits));
    model =
        ofPeriods.isEmpty() ? model : model.columnCovariates(table(data.periodNames(), ofPeriods));
    model =
        covariateLambda.isPresent() ? model.covariateLambda(covariateLambda.getAsDouble()) : model;
    Recipe recipe =
        model
            .recipe()
            .seed(options.seed)
            .threads(options.threads)
            .solver(PosteriorMode.solver().progress(options.progress));
    recipe = options.rank.isPresent() ? recipe.rank(options.rank.getAsInt()) : recipe;
    recipe = options.lambda.isPresent() ? recipe.lambda(options.lambda.getAsDouble()) : recipe;
    boolean tunesCovariates =
        covariateLambda.isEmpty() && !(ofUnits.isEmpty() && ofPeriods.isEmpty());
    recipe = options.lambda.isEmpty() || tunesCovariates ? recipe.folds(options.folds) : recipe;
    Estimate fit = recipe.fit(Model.of(data.table(data.outcome(), data.controls())));
    MethodFindings findings =
        new MethodFindings(
            (placebo, seed) -> {
              EstimatorOptions fixed = options.forPlacebo(seed);
              fixed.lambda = tuned(fit, "lambda");
              return fit(placebo, ofUnits, ofPeriods, tuned(fit, "covariate_lambda"), fixed);
            });
    findings.converged = fit.converged();
    findings.warnings.addAll(fit.warnings());
    findings.tuning.putAll(fit.tuning());
    findings.tables.putAll(fit.tables());
    findings.rank = fit.rank(Models.LATENT);
    findings.completion = fit;
    return new PointCounterfactual(data, fit.fitted().mean(), findings);
  }

  private static OptionalDouble tuned(Estimate fit, String name) {
    return Stream.ofNullable(fit.tuning().get(name)).mapToDouble(Double::doubleValue).findFirst();
  }

  /** Returns each row's one value, or each column's, by name; nothing if one has two values. */
  private static Optional<Map<String, Double>> constantWithin(Table table, boolean rows) {
    Map<String, Double> values = new HashMap<>();
    boolean[] varies = {false};
    table.forEach(
        (i, t, value) -> {
          Double earlier =
              values.put(rows ? table.rowNames().get(i) : table.columnNames().get(t), value);
          varies[0] |= earlier != null && earlier != value;
        });
    return varies[0] ? Optional.empty() : Optional.of(values);
  }

  private static Table table(List<String> names, Map<String, Map<String, Double>> covariates) {
    double[][] rows =
        names.stream()
            .map(
                name ->
                    covariates.values().stream()
                        .mapToDouble(own -> own.getOrDefault(name, Double.NaN))
                        .toArray())
            .toArray(double[][]::new);
    return Table.of(rows).withNames(names, List.copyOf(covariates.keySet()));
  }
}
