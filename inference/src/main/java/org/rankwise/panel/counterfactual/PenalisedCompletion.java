package org.rankwise.panel.counterfactual;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.check.Advice;
import org.rankwise.data.Table;
import org.rankwise.mode.Listing;
import org.rankwise.mode.lasso.WarmPath;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.mode.tuning.Folds;
import org.rankwise.panel.counterfactual.PenalisedProblem.Solution;

/** Completes the untreated outcomes under a penalty that is given, or tuned by rank or by folds. */
public final class PenalisedCompletion {
  private static final int PATIENCE = 3;

  /**
   * The strongest penalty within 1% of the least RMSE is taken: the path often ends in a long flat.
   */
  private static final double NEAR_BEST = 0.02;

  private final Observations data;
  private final Penalty penalty;
  private final EstimatorOptions options;
  private final Homotopy path;

  private List<Double> errors = List.of();

  PenalisedCompletion(Observations data, Penalty penalty, EstimatorOptions options) {
    this.data = data;
    this.penalty = penalty;
    this.options = options;
    path =
        new Homotopy(
            new PenalisedProblem(data, data.controls(), data.covariates(), options),
            penalty,
            options);
  }

  /** Fits the untreated cells. */
  public static Counterfactual fit(Observations data, Penalty penalty, EstimatorOptions options) {
    PenalisedCompletion completion = new PenalisedCompletion(data, penalty, options);
    Solution solution = completion.path.polish(completion.choose());
    MethodFindings findings =
        completion.findings(solution, (placebo, fixed) -> fit(placebo, penalty, fixed));
    if (data.covariates().isEmpty()) {
      findings.completion = solution.engine();
    }
    Counterfactual fit =
        new TangentCounterfactual(data, completion.path.problem, solution, findings);
    if (Double.isNaN(fit.att(0.5).sd())) {
      findings.warnings.add(
          solution.rank() == 0
              ? "There are no intervals, because the untreated cells are too few to show how large the noise is. Add units or periods."
              : "There are no intervals, because at rank "
                  + solution.rank()
                  + " the untreated cells leave the noise or the treated units' loadings undetermined."
                  + " "
                  + Advice.FEWER_FACTORS
                  + ", or use the default method.");
    }
    return fit;
  }

  Solution choose() {
    if (penalty == Penalty.NONE || path.largest == 0) {
      return path.plain();
    }
    if (options.lambda.isPresent()) {
      return path.descend(path.plain(), options.lambda.getAsDouble());
    }
    if (options.rank.isPresent()) {
      return path.ofRank(options.rank.getAsInt());
    }
    return crossValidate();
  }

  /** Describes a final fit, whose placebos keep its lambda. */
  MethodFindings findings(
      Solution solution, BiFunction<Observations, EstimatorOptions, Counterfactual> method) {
    MethodFindings findings =
        new MethodFindings(
            (placebo, seed) -> {
              EstimatorOptions fixed = options.forPlacebo(seed);
              fixed.lambda = OptionalDouble.of(solution.lambda());
              return method.apply(placebo, fixed);
            });
    findings.rank = solution.rank();
    findings.converged = solution.converged();
    if (options.lambda.isEmpty() && options.rank.orElse(findings.rank) != findings.rank) {
      findings.warnings.add(
          "No penalty on the path gives rank %d, so the fit has rank %d."
              .formatted(options.rank.getAsInt(), findings.rank));
    }
    if (!solution.converged()) {
      findings.warnings.add(
          "The descent stopped unconverged at rank "
              + solution.rank()
              + ": the untreated cells may not determine so many factors. "
              + Advice.MORE_PENALTY);
    }
    if (penalty != Penalty.NONE) {
      findings.tuning.put(
          "lambda",
          Double.isFinite(solution.lambda())
              ? solution.lambda()
              : options.lambda.orElse(path.largest));
    }
    findings.tuning.put("lambda_max", path.largest);
    if (!errors.isEmpty()) {
      findings.tables.put("penalty-path", listPath());
    }
    return findings;
  }

  private Solution crossValidate() {
    Folds folds =
        data.switchesOff()
            ? Folds.ofCells(options.folds, options.seed)
            : new LateFolds(data, options.folds, options.seed);
    CrossValidation.Errors found =
        CrossValidation.of(
                data.table(data.outcome(), data.controls()),
                folds,
                options.threads,
                this::follow,
                Solution::squaredError)
            .untilNoGain(PATIENCE);
    errors = found.byCandidate();
    return path.stage(found.within(NEAR_BEST)).orElseThrow();
  }

  /** Fits a fold at each lambda of the whole panel's path. */
  private Stream<Solution> follow(Table training) {
    Observations fold =
        new Observations(
            data.unitNames(),
            data.periodNames(),
            training.toMatrix(),
            data.treated(),
            List.of(),
            data.steps());
    CovariateCheck check = new CovariateCheck(fold);
    List<DMatrixRMaj> covariates =
        data.covariates().stream().filter(x -> check.admit(x).isEmpty()).toList();
    Homotopy own =
        new Homotopy(
            new PenalisedProblem(fold, fold.controls(), covariates, options), penalty, options);
    WarmPath<Double, Solution> fits =
        new WarmPath<>(own.plain(), (lambda, last) -> own.descend(last, lambda));
    return Stream.iterate(0, index -> path.stage(index).isPresent(), index -> index + 1)
        .map(index -> fits.at(path.stage(index).orElseThrow().lambda()));
  }

  private Listing listPath() {
    int[] targets = data.targets().stream().toArray();
    List<Listing.Line> lines = new ArrayList<>();
    for (int index = 0; index < errors.size(); index++) {
      Solution stage = path.stage(index).orElseThrow();
      double att =
          Observations.mean(data.outcome(), targets) - Observations.mean(stage.fitted(), targets);
      lines.add(
          new Listing.Line(
              List.of(),
              List.of(
                  Math.min(path.largest, stage.lambda()),
                  (double) stage.rank(),
                  Math.sqrt(errors.get(index)),
                  att)));
    }
    return new Listing(List.of("lambda", "rank", "held_out_rmse", "att"), lines);
  }
}
