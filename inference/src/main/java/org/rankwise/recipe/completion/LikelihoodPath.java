package org.rankwise.recipe.completion;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.rankwise.core.check.Checks;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.MeanSurface;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.problem.LikelihoodForm;
import org.rankwise.core.problem.NoisePrior;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Parallel;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.TuningPath;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.mode.tuning.Folds;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.support.CellValidatedPath;
import org.rankwise.recipe.support.FittedModel;
import org.rankwise.recipe.support.RecipeFit;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RecipeTerms;

/**
 * Penalised likelihood: minimises minus the log likelihood plus a nuclear norm for each factor
 * term. The penalty, and any learned variances, maximise the likelihood of held-out cells.
 */
public final class LikelihoodPath {
  private static final double FIRST_LAMBDA = 8;
  private static final double LAMBDA_RATIO = 0.8;
  private static final int LAMBDAS = 36;

  /** Rounds of choosing lambda and then the variances. */
  private static final int ROUNDS = 2;

  /** The search for a log sd spans this many units either side of the data's spread. */
  private static final double REACH = 9;

  private final Model model;
  private final RecipeOptions options;
  private final Problem problem;
  private final Cells cells;
  private final RecipeFit.Log log;
  private final CellValidatedPath search;

  public LikelihoodPath(Model model, RecipeOptions options) {
    options.lambda().ifPresent(fixed -> Checks.positive("lambda", fixed));
    this.model = model;
    this.options = options;
    log = new RecipeFit.Log(options.name());
    problem = Problem.of(model);
    problem.warnings().forEach(log::warn);
    cells = problem.cells();
    search = new CellValidatedPath(options, log);
  }

  public Estimate fit() {
    boolean penalises = model.terms().stream().anyMatch(LikelihoodPath::isPenalised);
    Model known = withVariancesAt(new double[cells.count()]);
    double lambda = options.lambda().orElse(1);
    for (int round = problem.noise().groups() == 0 ? ROUNDS : 1; round <= ROUNDS; round++) {
      if (penalises && options.lambda().isEmpty()) {
        lambda = choose(known, round == ROUNDS);
      }
      if (problem.noise().groups() > 0) {
        known = withVariancesAt(heldOutMeans(known, lambda));
      }
    }
    Estimate fit =
        log.count(search.solverAfter(approach(known, lambda)).fit(penalties(known).apply(lambda)));
    if (penalises) {
      log.tuned("lambda", lambda);
    }
    fit.warnings().forEach(log::warn);
    Solution none = Solution.zero(0, 0);
    return log.finish(
        FittedModel.like(model, fit.model()),
        DrawFit.of(fit).fullDraws().get(0),
        fit.objective(),
        new Solution(none.left(), none.right(), 0, fit.stationarity(), fit.converged()));
  }

  private double choose(Model known, boolean last) {
    DoubleFunction<Model> at = penalties(known);
    List<Double> all =
        DoubleStream.iterate(FIRST_LAMBDA, lambda -> lambda * LAMBDA_RATIO)
            .limit(LAMBDAS)
            .boxed()
            .toList();
    // The values that leave every penalised term at zero must not use up the patience.
    long plateau =
        options
            .roughSolver()
            .path(all.stream().map(at::apply).toList())
            .takeWhile(
                fit ->
                    model.terms().stream()
                        .filter(LikelihoodPath::isPenalised)
                        .allMatch(term -> fit.rank(term.name()) == 0))
            .count();
    List<Double> grid = all.subList((int) Math.max(0, plateau - 1), LAMBDAS);
    CrossValidation.Errors errors =
        search.errors(
            model.responses(),
            training ->
                grid.stream()
                    .map(lambda -> at.apply(search.foldShare() * lambda).responses(training))
                    .toList(),
            this::logLoss);
    List<Double> losses = errors.byCandidate();
    double best = grid.get(errors.least());
    if (last) {
      log.tuned("held_out_log_loss", Collections.min(losses));
      log.compared(
          new TuningPath(
              "lambda", "cross-validated log loss", grid.subList(0, losses.size()), losses, best));
    }
    return best;
  }

  private double logLoss(Estimate fit, Table heldOut) {
    Cells held = new Cells(heldOut);
    Draw mode = DrawFit.of(fit).fullDraws().get(0);
    double[] means = MeanSurface.of(fit.model()).atCells(mode, held);
    Table weights = model.weights().orElse(null);
    double loss = 0;
    for (int cell = 0; cell < means.length; cell++) {
      int j = held.column(cell);
      loss -=
          (weights == null ? 1 : weights.get(held.row(cell), j))
              * model
                  .likelihood()
                  .ofColumn(j)
                  .logDensity(
                      held.values()[cell], means[cell], mode.variances()[held.varianceIndex(cell)]);
    }
    return loss;
  }

  /** Returns the models at halving penalties, down to this one. */
  private static List<Model> approach(Model known, double lambda) {
    return DoubleStream.concat(
            DoubleStream.iterate(FIRST_LAMBDA, step -> step > lambda, step -> step / 2),
            DoubleStream.of(lambda))
        .mapToObj(penalties(known))
        .toList();
  }

  /** Returns each cell's sum of terms in working units, from the fit that did not see it. */
  private double[] heldOutMeans(Model known, double lambda) {
    int[] foldOf = search.folds().assign(model.responses());
    List<double[]> byFold =
        Parallel.map(
            options.folds(),
            options.threads(),
            fold -> {
              Model training = known.responses(Folds.training(model.responses(), foldOf, fold));
              Estimate fit =
                  options
                      .roughSolver()
                      .path(approach(training, lambda))
                      .reduce((earlier, later) -> later)
                      .orElseThrow();
              return MeanSurface.ofFittedRows(fit.model(), term -> true)
                  .atCells(DrawFit.of(fit).fullDraws().get(0), cells);
            });
    return IntStream.range(0, foldOf.length)
        .mapToDouble(
            cell -> problem.units().toWorking(cells.column(cell), byFold.get(foldOf[cell])[cell]))
        .toArray();
  }

  private static boolean isPenalised(Term term) {
    return term.prior().orElse(null) instanceof FactorPrior;
  }

  private static DoubleFunction<Model> penalties(Model known) {
    Problem working = Problem.of(known);
    Cells cells = working.cells();
    double[] information =
        working
            .links()
            .information(
                cells, new double[cells.count()], working.noise().variances(new double[0]));
    double scoreSd =
        Math.sqrt(
            IntStream.range(0, cells.count())
                    .mapToDouble(
                        cell ->
                            Math.pow(working.weight(cell), 2)
                                * information[cells.varianceIndex(cell)])
                    .sum()
                / cells.rows()
                / cells.columns());
    Map<String, Double> edges = new HashMap<>();
    for (WorkingTerm term : working.terms()) {
      DesignMatrix design = term.design();
      double squares =
          design.isIdentity() ? term.freeRows() : Matrices.dot(design.matrix(), design.matrix());
      double largest =
          design.isIdentity() ? 1 : Arrays.stream(design.spectrum().squares()).max().orElse(1);
      edges.put(
          term.name(), scoreSd * (Math.sqrt(squares) + Math.sqrt(largest * term.columns().size())));
    }
    return lambda ->
        known.mapTerms(
            term -> {
              if (isPenalised(term)) {
                return RecipeTerms.penalised(
                    term, Priors.nuclearNorm(lambda * edges.getOrDefault(term.name(), 1.0)));
              }
              // A flat level runs away in a row or a sparse column of one value.
              boolean learnedLevel =
                  TermShape.isLevel(term)
                      && term.prior()
                          .map(prior -> prior.scale().isLearned())
                          .orElse(TermShape.hasRowFactors(term));
              return learnedLevel
                  ? term.withPrior(Priors.normal(working.units().overallSpread()))
                  : term;
            });
  }

  /** Returns the model with each learned variance fixed at its mode, given these means. */
  private Model withVariancesAt(double[] means) {
    NoisePrior prior = problem.noise();
    if (prior.groups() == 0) {
      return model;
    }
    Map<Integer, List<Integer>> members =
        IntStream.range(0, cells.count())
            .boxed()
            .collect(Collectors.groupingBy(cell -> prior.group(cells.varianceIndex(cell))));
    double[] logSd = new double[prior.groups()];
    Arrays.setAll(
        logSd,
        group ->
            new BrentOptimizer(1e-6, 1e-4)
                .optimize(
                    new MaxEval(500),
                    GoalType.MAXIMIZE,
                    new UnivariateObjectiveFunction(
                        u ->
                            prior.logDensity(group, u, prior.logUnit())
                                + logLikelihood(
                                    members.getOrDefault(group, List.of()),
                                    means,
                                    Math.exp(2 * u))),
                    new SearchInterval(
                        Math.log(prior.spread(group)) - REACH,
                        Math.log(prior.spread(group)) + REACH))
                .getPoint());
    double[] variances = prior.variances(logSd);
    return model.likelihood(
        Likelihoods.byColumn(
            IntStream.range(0, cells.columns())
                .mapToObj(
                    j ->
                        fixed(
                            model.likelihood().ofColumn(j),
                            variances[j] * Math.pow(problem.varianceScale(j), 2)))
                .toList()));
  }

  private double logLikelihood(List<Integer> chosen, double[] means, double variance) {
    double sum = 0;
    for (int cell : chosen) {
      int j = cells.column(cell);
      sum +=
          problem.weight(cell)
              * model
                  .likelihood()
                  .ofColumn(j)
                  .logDensity(cells.values()[cell], means[cell] + problem.offset(cell), variance);
    }
    return sum;
  }

  private Likelihood fixed(Likelihood likelihood, double variance) {
    if (likelihood.noise().knownVariance().isPresent()) {
      return likelihood;
    }
    return LikelihoodForm.of(likelihood)
        .filter(form -> model.responses().rowSets().count() == 1)
        .flatMap(
            form ->
                new LikelihoodForm(form.family(), form.parameters(), Noise.known(variance)).build())
        .orElseThrow(
            () ->
                new BadInputException(
                    "map learns a variance only for a built-in likelihood on one set of rows. Give it with Noise.known, or use a sampler."));
  }
}
