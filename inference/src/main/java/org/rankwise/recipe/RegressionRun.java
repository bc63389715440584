package org.rankwise.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.BadInputException;
import org.rankwise.linalg.Matrices;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Listing;
import org.rankwise.mode.TuningPath;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.penalised.Accuracy;
import org.rankwise.penalised.ModelData;
import org.rankwise.penalised.Penalties;
import org.rankwise.penalised.RankRule;
import org.rankwise.penalised.Regression;
import org.rankwise.penalised.Rows;
import org.rankwise.penalised.Solution;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Prior;
import org.rankwise.problem.Cells;
import org.rankwise.problem.Problem;
import org.rankwise.problem.WorkingTerm;
import org.rankwise.result.Draw;
import org.rankwise.result.Factors;
import org.rankwise.result.Lazy;
import org.rankwise.result.OriginalUnits;
import org.rankwise.tuning.CrossValidation;
import org.rankwise.tuning.RowValidation;

/**
 * One run of a regression recipe: it turns a model into {@link Regression} data in working units,
 * and a {@link Solution} into an estimate. Low-rank terms are left out of the model, and rows with
 * no observed response out of the data.
 */
final class RegressionRun {
  /** The tolerance of fits that are only compared. */
  private static final double ROUGH = 1e-4;

  /** The least noise variance, as a share of a response's own, so that an exact fit has one. */
  private static final double LEAST_VARIANCE = 1e-16;

  private final Options options;
  private final RecipeFit.Log log;
  private final Problem problem;
  private final WorkingTerm term;
  private final int[] rows;
  private final double[] stretch;
  private final Regression data;
  private final Supplier<RowValidation> validation;

  /** Stands for a recipe's penalty in the fitted model. No engine can run it. */
  private record Described(String method) implements Prior {
    @Override
    public String toString() {
      return "the penalty of " + method;
    }
  }

  RegressionRun(Model model, Options options) {
    this(model, options, false);
  }

  /** With {@code keepsUnits}, the responses are not scaled, whatever the model says. */
  RegressionRun(Model model, Options options, boolean keepsUnits) {
    this.options = options;
    log = new RecipeFit.Log(options.name());
    problem = Problem.of(plain(model, options.name()));
    problem.warnings().forEach(log::warn);
    Cells cells = problem.cells();
    if (cells.hasRepeats()) {
      throw new BadInputException(
          options.name()
              + " takes one value for each cell. Average the repeats, or use gibbs, vb or map.");
    }
    term = problem.terms().get(problem.terms().size() - 1);
    stretch = keepsUnits ? problem.units().scale() : Penalties.equalWeights(cells.columns());
    ModelData prepared = ModelData.of(problem, term, stretch);
    rows = prepared.rows();
    data = prepared.data();
    validation =
        new Lazy<>(
            () -> new RowValidation(data, options.folds(), options.seed(), options.threads()));
    int limit = Math.min(data.predictors(), data.responses());
    if (options.rank().orElse(0) > limit) {
      throw new BadInputException(
          "The rank is %d, but %d predictors and %d responses allow at most %d. Lower it, or leave it to be chosen."
              .formatted(options.rank().getAsInt(), data.predictors(), data.responses(), limit));
    }
  }

  /** Returns the model's intercept, if any, and then its regression term. */
  private static Model plain(Model model, String method) {
    List<Term> regressions = RecipeTerms.ofKind(model, Term.Kind.REGRESSION);
    List<Term> terms = new ArrayList<>(RecipeTerms.flatLevels(model));
    terms.addAll(regressions);
    if (regressions.size() != 1
        || terms.size() > 2
        || model.scaling() == Scaling.BLOCKS
        || terms.stream()
            .anyMatch(any -> any.kind() == Term.Kind.ROW_EFFECTS || !any.actsEverywhere())) {
      throw new BadInputException(
          method
              + " needs one regression term and at most an intercept, both on the whole table, and no scaling by blocks. Use augmented-rrr, or a sampler.");
    }
    return RecipeTerms.plus(
        Model.of(model.responses()).likelihood(model.likelihood()).scaling(model.scaling()), terms);
  }

  Regression data() {
    return data;
  }

  Options options() {
    return options;
  }

  RecipeFit.Log log() {
    return log;
  }

  /** Returns the rank fixed in the recipe or, failing that, by the model's number of factors. */
  OptionalInt rank() {
    return options.rank().isEmpty() && term.prior() instanceof FactorPrior factors
        ? factors.rank()
        : options.rank();
  }

  /** Returns the fixed rank, or else that of the rank selection criterion. */
  int rankByRule() {
    return rank().orElseGet(() -> doubted(RankRule.select(data, knownNoise(), accuracy())));
  }

  /**
   * Warns if a rank was chosen against a noise level that the data cannot support, and returns it.
   */
  int doubted(int chosen) {
    if (knownNoise().isEmpty() && RankRule.mayMistakeSignal(data, chosen)) {
      log.warn(
          "The predictors fit the rows exactly, so the noise was judged from the responses' median singular value. If that is signal, the rank of "
              + chosen
              + " is too low. Give the noise variance or the rank, or use srrr.");
    }
    return chosen;
  }

  OptionalDouble lambda() {
    return options.lambda();
  }

  /**
   * Returns the noise sd in the units of the data, as a root mean square, if the model knows it.
   */
  OptionalDouble knownNoise() {
    return problem.likelihood().noise().knownVariance().stream()
        .map(
            variance ->
                Math.sqrt(
                    IntStream.range(0, stretch.length)
                        .mapToDouble(j -> variance * Math.pow(stretch[j] / problem.slotScale(j), 2))
                        .average()
                        .orElseThrow()))
        .findFirst();
  }

  /** Returns the accuracy of the last fit. */
  Accuracy accuracy() {
    return options.accuracy();
  }

  /** Returns the accuracy of fits that are only compared. */
  Accuracy rough() {
    return accuracy().loosened(ROUGH);
  }

  RowValidation validation() {
    return validation.get();
  }

  /** Records the scores of the first candidates, and returns the index of the least. */
  int choose(String parameter, String criterion, double[] candidates, List<Double> scores) {
    int best = scores.indexOf(Collections.min(scores));
    List<Integer> finite =
        IntStream.range(0, scores.size())
            .filter(k -> Double.isFinite(scores.get(k)))
            .boxed()
            .toList();
    if (finite.size() > 1) {
      log.compared(
          new TuningPath(
              parameter,
              criterion,
              finite.stream().map(k -> candidates[k]).toList(),
              finite.stream().map(scores::get).toList(),
              candidates[best]));
    }
    return best;
  }

  /** Does the same for the errors of {@link #validation}. */
  int choose(String parameter, double[] candidates, CrossValidation.Errors errors) {
    return choose(parameter, "cross-validated MSE", candidates, errors.byCandidate());
  }

  /** Returns the names of the rows of the data. */
  List<String> rowNames() {
    return Arrays.stream(rows).mapToObj(problem.model().responses().rowNames()::get).toList();
  }

  /** Returns the place in the model's table of each row of the data. */
  int[] rows() {
    return rows.clone();
  }

  /** Returns what one unit of a predictor in the data is in its original units. */
  double predictorUnit(int column) {
    return term.units().scale()[column];
  }

  List<String> predictorNames() {
    return term.source().predictors().orElseThrow().columnNames();
  }

  List<String> responseNames() {
    return problem.model().responses().columnNames();
  }

  /** Returns what one unit of a response in the data is in its original units. */
  double responseUnit(int column) {
    return problem.units().scale()[column] / stretch[column];
  }

  /** Adds the table "selected": the predictors in use, by the length of their row of C. */
  void listSelected(Solution fit) {
    listRows("selected", "predictor", predictorNames(), fit.matrix());
  }

  /** Adds a table of a matrix's non-zero rows, the longest first. */
  void listRows(String table, String noun, List<String> names, DMatrixRMaj matrix) {
    double[] norms = Rows.norms(matrix);
    log.list(
        table,
        new Listing(
            List.of(noun, "norm"),
            Arrays.stream(Rows.nonZero(matrix))
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -norms[j]))
                .map(j -> new Listing.Line(List.of(names.get(j)), List.of(norms[j])))
                .toList()));
  }

  /** Returns the estimate, whose objective is half the squared error plus {@code penalty}. */
  Estimate finish(Solution fit, double penalty) {
    DMatrixRMaj residuals = data.residuals(fit);
    return finish(
        fit, data.intercept(fit), residuals, Matrices.dot(residuals, residuals) / 2 + penalty);
  }

  /**
   * Returns the estimate of a recipe that has its own intercept and residuals.
   *
   * @param intercept as from {@link Regression#intercept}
   * @param residuals the source of the noise variances, with zero in the holes
   */
  Estimate finish(Solution fit, double[] intercept, DMatrixRMaj residuals, double objective) {
    if (!fit.converged()) {
      log.unsettled(
          String.format(
              Locale.ROOT,
              "The fit stopped unconverged after %d iterations, with stationarity %.2g against a tolerance of %.2g. Allow more iterations, lower the rank or raise the penalty.",
              fit.iterations(),
              fit.stationarity(),
              accuracy().tolerance()));
    }
    double[] shrink = Arrays.stream(stretch).map(factor -> 1 / factor).toArray();
    List<Factors> working = new ArrayList<>();
    if (data.hasIntercept()) {
      working.add(new Factors(null, Matrices.scaleRows(new DMatrixRMaj(intercept), shrink)));
    }
    working.add(new Factors(fit.left(), Matrices.scaleRows(fit.right(), shrink)));
    Draw draw =
        OriginalUnits.convert(
            problem, working, variances(Matrices.scaleColumns(residuals, shrink)));
    Model fitted =
        problem
            .model()
            .mapTerms(
                any ->
                    any.kind() == Term.Kind.REGRESSION
                        ? any.withPrior(new Described(options.name()))
                        : any);
    return log.finish(fitted, draw, objective, fit);
  }

  /** Returns each noise slot's variance: the known one, or its response's mean squared residual. */
  private double[] variances(DMatrixRMaj residuals) {
    if (problem.likelihood().noise().knownVariance().isPresent()) {
      return problem.noise().variances(new double[0]);
    }
    double[] squares = Matrices.columnSquares(residuals);
    int[] start = problem.cells().byColumn().start();
    double[] spread = problem.units().spread();
    return IntStream.range(0, problem.model().responses().rowSets().count() * squares.length)
        .map(slot -> slot % squares.length)
        .mapToDouble(
            j ->
                Math.max(
                    squares[j] / Math.max(1, start[j + 1] - start[j]),
                    LEAST_VARIANCE * spread[j] * spread[j]))
        .toArray();
  }
}
