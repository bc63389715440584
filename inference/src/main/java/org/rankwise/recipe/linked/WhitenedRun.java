package org.rankwise.recipe.linked;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.Spectra;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.recipe.support.CellScales;
import org.rankwise.recipe.support.RecipeFit;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RecipeTerms;

/** Warm-started MAP fits to a table whose blocks are divided by their noise sds. */
final class WhitenedRun {
  /** A change in the noise sd that no later phase would notice. */
  static final double COARSE = 0.02;

  /** A change below the sampling error of the noise sd of half a million cells. */
  static final double FINE = 1e-3;

  private static final int MAX_ROUNDS = 200;
  private static final double INFLATION_RATIO = 4;

  private final RecipeOptions options;
  private final RecipeFit.Log log;
  private final BlockWhitening whitening;
  private Table table;
  private Optional<Compression> compression = Optional.empty();

  /** The last fit, to the compressed table if there is one. */
  private @Nullable Fit start;

  WhitenedRun(
      Problem problem,
      ObservedMargins extent,
      NoiseRule rule,
      RecipeOptions options,
      RecipeFit.Log log) {
    if (problem.cells().hasRepeats()) {
      throw new BadInputException(
          options.name()
              + " needs at most one observation of each cell. Average the repeats, or use soft-impute or a sampler.");
    }
    this.options = options;
    this.log = log;
    problem.warnings().forEach(log::warn);
    whitening = new BlockWhitening(problem, extent, rule, options.solver());
    table = whitening.table();
  }

  /** Shortens a complete table's long sets. Call it before any fit, and fit only low-rank terms. */
  void compress() {
    compression = Compression.of(table);
  }

  /**
   * Fits under penalties that fall from the size of the data to a few times their own. A sweep
   * moves signal between terms by about one penalty, so a cold start on clean data would crawl.
   *
   * @param inflated gives the terms under a multiple of their penalties
   */
  void approach(DoubleFunction<List<Term>> inflated) {
    double[] squares = {0};
    table.forEach((i, j, value) -> squares[0] += value * value);
    double largest = Math.sqrt(squares[0]) / Spectra.noiseEdge(table.rows(), table.columns(), 1);
    List<Model> models =
        DoubleStream.iterate(
                largest / INFLATION_RATIO, factor -> factor > 2, factor -> factor / INFLATION_RATIO)
            .mapToObj(factor -> model(inflated.apply(factor)))
            .toList();
    options.roughSolver().path(models).forEachOrdered(fit -> start = log.count(fit));
  }

  /** Fits roughly, with the whitening held still. */
  Estimate fit(List<Term> terms) {
    return fit(terms, options.roughSolver());
  }

  private Estimate fit(List<Term> terms, PosteriorMode solver) {
    Estimate fit = log.count((start == null ? solver : solver.start(start)).fit(model(terms)));
    start = fit;
    if (compression.isEmpty()) {
      return fit;
    }
    Map<String, Factors> matrices = RecipeTerms.matrices(fit);
    matrices.replaceAll((name, module) -> compression.orElseThrow().expand(module));
    CellScales ones =
        new CellScales(
            table.rowSets(), Matrices.filled(table.rowSets().count(), table.columns(), 1));
    return new RecipeFit.Log(options.name())
        .finish(RecipeTerms.unitNoise(table, terms), matrices, ones, fit);
  }

  private Model model(List<Term> terms) {
    return RecipeTerms.unitNoise(compression.map(Compression::table).orElse(table), terms);
  }

  /** Alternates fits and new whitenings, and tells whether the change fell within the tolerance. */
  boolean settle(List<Term> terms, double tolerance) {
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Estimate fit = fit(terms);
      if (!whitening.dependsOnFit()) {
        return true;
      }
      CellScales earlier = whitening.noise();
      double change = whitening.update(fit);
      table = whitening.table();
      DMatrixRMaj now = whitening.noise().values();
      Map<String, Factors> rescaled = earlier.times((set, j) -> 1 / now.get(set, j)).multiply(fit);
      start = new RecipeFit.Log(options.name()).finish(fit.model(), rescaled, earlier, fit);
      if (change <= tolerance) {
        return true;
      }
    }
    return false;
  }

  /** Settles the whitening and fits to the engine's own tolerance. */
  Estimate converge(List<Term> terms) {
    if (whitening.dependsOnFit() && !settle(terms, FINE)) {
      log.unsettled(
          "The noise level was still changing after "
              + MAX_ROUNDS
              + " rounds of imputation. Give the noise variance, or use a sampler.");
    }
    if (whitening.foundNoVariation()) {
      log.warn("Nothing varies once the levels are taken out, so the noise sd is arbitrary.");
    }
    if (whitening.foundNoNoise()) {
      log.warn(
          "A block shows no noise, so its noise sd was set to 1e-4 of the data's spread. Check it for rows or columns that repeat or add up others.");
    }
    return fit(terms, options.solver());
  }

  /** Returns the matrices of the levels and of a fit's terms in original units, by name. */
  Map<String, Factors> matrices(Estimate fit) {
    Map<String, Factors> matrices = whitening.noise().multiply(fit);
    // An intercept that is among the fit's terms corrects the one that was taken out.
    whitening
        .levels()
        .forEach(
            (name, level) ->
                matrices.merge(
                    name,
                    level,
                    (own, taken) ->
                        new Factors(null, CommonOps_DDRM.add(own.right(), taken.right(), null))));
    return matrices;
  }

  CellScales noise() {
    return whitening.noise();
  }
}
