package org.rankwise.recipe;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.layers.Layer;
import org.rankwise.layers.SparseLayer;
import org.rankwise.linalg.Dense;
import org.rankwise.mode.Estimate;
import org.rankwise.penalised.Criterion;
import org.rankwise.penalised.Gram;
import org.rankwise.penalised.RankRule;
import org.rankwise.penalised.ReducedRank;
import org.rankwise.penalised.Regression;
import org.rankwise.penalised.Solution;
import org.rankwise.problem.Design;
import org.rankwise.random.Parallel;
import org.rankwise.recipe.LayeredRegression.Extraction;

/** The sparse SVD's extraction of layers, each from what the others leave of the responses. */
record SparseSvd(Extraction extraction, Criterion criterion) {
  /**
   * What layers are extracted from.
   *
   * @param gram X'X, or null if X is the identity
   * @param y the responses less their levels, with NaN in the holes
   * @param rankOne fits one unpenalised layer to other such responses
   */
  record Source(
      Design x, @Nullable Gram gram, DMatrixRMaj y, Function<DMatrixRMaj, Solution> rankOne) {
    DMatrixRMaj less(List<Layer> layers) {
      DMatrixRMaj rest = y.copy();
      layers.forEach(
          layer -> Dense.addOuter(-layer.size(), x.times(layer.left()), layer.right(), rest));
      return rest;
    }
  }

  /** The layers, their sum, and the sum of their penalties. */
  record Result(List<Layer> layers, Solution sum, double penalty) {}

  Estimate regress(RegressionRun run) {
    Regression data = run.data();
    int rank = run.rank().orElseGet(() -> RankRule.select(data, run.knownNoise(), run.accuracy()));
    Solution pilot = ReducedRank.fit(data, rank, run.accuracy());
    if (!pilot.converged()) {
      run.log()
          .unsettled(
              "The unpenalised pilot fit, which gives the weights, did not converge. Lower the rank.");
    }
    // With holes, a response's mean is not its level.
    DMatrixRMaj levelled =
        data.masked(CommonOps_DDRM.add(data.residuals(pilot), pilot.predict(data.x()), null));
    Source source =
        new Source(
            Design.of(data.x()),
            data.gram(),
            levelled,
            rest -> ReducedRank.fit(data.withResponses(rest), 1, run.rough()));
    Result result = extract(source, Layer.singular(pilot), run.options(), run.log());
    Loadings.list(run, result.layers, result.sum);
    return run.finish(result.sum, result.penalty);
  }

  Result extract(Source source, List<Layer> pilot, Options options, RecipeFit.Log log) {
    List<LayerPath> paths =
        switch (extraction) {
          case SEQUENTIAL, SEQUENTIAL_RESIDUAL -> inTurn(source, pilot, options);
          case EXCLUSIVE -> exclusively(source, pilot, pilot, options);
          case ITERATED ->
              exclusively(
                  source, pilot, layers(exclusively(source, pilot, pilot, options)), options);
        };
    List<LayerPath> kept = paths.stream().filter(path -> !path.layer().isEmpty()).toList();
    for (int k = 0; k < kept.size(); k++) {
      log.tuned("lambda " + (k + 1), kept.get(k).lambda());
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
            source.x.width(),
            source.y.numCols,
            paths.stream().map(LayerPath::fit).toList()),
        kept.stream().mapToDouble(LayerPath::penalty).sum());
  }

  private List<LayerPath> inTurn(Source source, List<Layer> pilot, Options options) {
    List<LayerPath> paths = new ArrayList<>();
    for (int k = 0; k < pilot.size(); k++) {
      DMatrixRMaj rest = source.less(layers(paths));
      Layer weights =
          extraction == Extraction.SEQUENTIAL
              ? pilot.get(k)
              : Layer.singular(source.rankOne.apply(rest)).stream()
                  .findFirst()
                  .orElse(pilot.get(k));
      paths.add(path(new SparseLayer(source.x, source.gram, rest, weights), k, options));
    }
    return paths;
  }

  private List<LayerPath> exclusively(
      Source source, List<Layer> pilot, List<Layer> current, Options options) {
    return Parallel.map(
        pilot.size(),
        options.threads(),
        k -> {
          DMatrixRMaj rest =
              source.less(
                  IntStream.range(0, current.size())
                      .filter(other -> other != k)
                      .mapToObj(current::get)
                      .toList());
          return path(new SparseLayer(source.x, source.gram, rest, pilot.get(k)), k, options);
        });
  }

  private LayerPath path(SparseLayer problem, int index, Options options) {
    return options.lambda().isPresent()
        ? LayerPath.fixed(problem, options.lambda().getAsDouble(), options.accuracy())
        : LayerPath.tuned(
            problem, criterion, "lambda of pilot layer " + (index + 1), options.accuracy());
  }

  private static List<Layer> layers(List<LayerPath> paths) {
    return paths.stream().map(LayerPath::layer).toList();
  }
}
