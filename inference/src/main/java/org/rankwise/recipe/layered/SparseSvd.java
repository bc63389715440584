package org.rankwise.recipe.layered;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.random.Parallel;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.lasso.Criterion;
import org.rankwise.mode.lasso.RankRule;
import org.rankwise.mode.lasso.ReducedRank;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.recipe.support.RecipeFit;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RegressionRun;

/**
 * The sparse SVD's extraction of layers, each from what the others leave of the responses.
 *
 * @param exclusive whether a layer is fitted to what all the others leave, or only the earlier ones
 * @param renewsPilot whether the pilot's layers give way to a first exclusive pass or, in sequence,
 *     to a rank-one fit of what is left
 * @param criterion chooses each layer's lambda; without one, cross-validation does
 */
public record SparseSvd(boolean exclusive, boolean renewsPilot, Optional<Criterion> criterion) {

  /** The layers, their sum, and the sum of their penalties. */
  public record Result(List<Layer> layers, Solution sum, double penalty) {}

  public Estimate regress(RegressionRun run) {
    Regression data = run.data();
    int rank =
        run.rank()
            .orElseGet(() -> RankRule.select(data, run.prepared().knownNoise(), run.accuracy()));
    Solution pilot = ReducedRank.fit(data, rank, run.accuracy());
    if (!pilot.converged()) {
      run.log()
          .unsettled(
              "The unpenalised pilot fit, which gives the weights, did not converge. Lower the rank.");
    }
    // With holes, a response's mean is not its level.
    DMatrixRMaj levelled =
        data.masked(CommonOps_DDRM.add(data.residuals(pilot), pilot.predict(data.x()), null));
    LayerSource source =
        new LayerSource(
            DesignMatrix.of(data.x()),
            data.gram(),
            levelled,
            rest -> ReducedRank.fit(data.withResponses(rest), 1, run.rough()));
    Result result = extract(source, Layer.singular(pilot), run.options(), run.log());
    Loadings.list(run, result.layers, result.sum);
    return run.finish(result.sum, result.penalty);
  }

  public Result extract(
      LayerSource source, List<Layer> pilot, RecipeOptions options, RecipeFit.Log log) {
    List<LayerPath> paths =
        exclusive
            ? exclusively(
                source,
                pilot,
                renewsPilot ? layers(exclusively(source, pilot, pilot, options)) : pilot,
                options)
            : inTurn(source, pilot, options);
    List<LayerPath> kept = paths.stream().filter(path -> !path.layer().isEmpty()).toList();
    for (int k = 0; k < kept.size(); k++) {
      log.tuned("lambda_" + (k + 1), kept.get(k).lambda());
      if (kept.get(k).exhausted()) {
        log.warn(
            "Layer "
                + (k + 1)
                + " did best at the smallest lambda tried, so it is hardly penalised: the data may be free of noise, or the layer dense.");
      }
    }
    paths.forEach(path -> path.comparison().ifPresent(log::compared));
    return new Result(
        layers(kept),
        Layer.sum(
            layers(kept),
            source.x().width(),
            source.y().numCols,
            paths.stream().map(LayerPath::fit).toList()),
        kept.stream().mapToDouble(LayerPath::penalty).sum());
  }

  private List<LayerPath> inTurn(LayerSource source, List<Layer> pilot, RecipeOptions options) {
    List<LayerPath> paths = new ArrayList<>();
    for (int k = 0; k < pilot.size(); k++) {
      DMatrixRMaj rest = source.less(layers(paths));
      paths.add(
          path(
              source,
              rest,
              renewsPilot ? source.pilot(rest) : pilot.get(k),
              renewsPilot ? rest : source.lessOthers(pilot, k),
              k,
              options));
    }
    return paths;
  }

  private List<LayerPath> exclusively(
      LayerSource source, List<Layer> pilot, List<Layer> current, RecipeOptions options) {
    return Parallel.map(
        pilot.size(),
        options.threads(),
        k ->
            path(
                source,
                source.lessOthers(current, k),
                pilot.get(k),
                source.lessOthers(pilot, k),
                k,
                options));
  }

  /**
   * Fits a layer to the target, with weights from the pilot, which is the layer of {@code piloted}.
   */
  private LayerPath path(
      LayerSource source,
      DMatrixRMaj target,
      Layer pilot,
      DMatrixRMaj piloted,
      int index,
      RecipeOptions options) {
    SparseLayer problem = source.problem(target, pilot);
    if (options.lambda().isPresent() || problem.largestLambda() == 0) {
      return LayerPath.fixed(problem, options.lambda().orElse(0), options.accuracy());
    }
    String label = "lambda of pilot layer " + (index + 1);
    return criterion.isPresent()
        ? LayerPath.tuned(problem, criterion.get(), label, options.accuracy())
        : LayerPath.validated(
            problem,
            grid -> LayerFolds.of(source, target, piloted, grid, options),
            label,
            options.accuracy());
  }

  private static List<Layer> layers(List<LayerPath> paths) {
    return paths.stream().map(LayerPath::layer).toList();
  }
}
