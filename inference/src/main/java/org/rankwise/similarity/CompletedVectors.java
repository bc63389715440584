package org.rankwise.similarity;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.MeanSurface;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.draws.Summaries;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.mcmc.Posterior;
import org.rankwise.model.Models;

/**
 * The posterior of each similarity: that of the vectors with their holes filled by a draw of the
 * default model, noise included. Pairs are worked tile by tile, so memory is never draws times
 * pairs.
 */
final class CompletedVectors {
  static final int COMPLETIONS = 500;

  /** The items on a side of a tile. A tile's draws take 37 MB. */
  private static final int SIDE = 96;

  private final DMatrixRMaj features;
  private final Measure measure;
  private final CorrectionOptions settings;
  private final ItemUnits units;
  private final Posterior posterior;
  private final MeanSurface surface;
  private final List<Draw> draws;
  private final boolean[] whole;

  /** Each pair's posterior sd and the ends of its interval, and the fit that they come from. */
  record Spread(DMatrixRMaj sd, DMatrixRMaj lower, DMatrixRMaj upper, Posterior posterior) {}

  record Result(CorrectedMatrix repair, Spread spread) {}

  /** Fits the model. */
  CompletedVectors(Table vectors, Measure measure, CorrectionOptions settings) {
    this.measure = measure;
    this.settings = settings;
    features = vectors.toMatrix();
    whole = wholeRows(features);
    units = ItemUnits.chosenFor(vectors, measure, settings);
    posterior =
        settings
            .sampler
            .seed(settings.seed)
            .threads(settings.threads)
            .progress(settings.progress)
            .fit(units.model(vectors, settings));
    surface = MeanSurface.ofFittedRows(posterior.model(), term -> true);
    draws = DrawFit.of(posterior).fullDraws();
  }

  /** Tells of each row whether it has no hole. */
  static boolean[] wholeRows(DMatrixRMaj features) {
    boolean[] whole = new boolean[features.numRows];
    for (int i = 0; i < whole.length; i++) {
      whole[i] =
          Arrays.stream(features.data, i * features.numCols, (i + 1) * features.numCols)
              .noneMatch(Double::isNaN);
    }
    return whole;
  }

  /** Pairs of complete items keep their raw values, which are exact. */
  Result summarise(DMatrixRMaj raw) {
    DMatrixRMaj mean = raw.copy();
    Spread spread = new Spread(raw.createLike(), raw.copy(), raw.copy(), posterior);
    int bands = (whole.length + SIDE - 1) / SIDE;
    AtomicInteger done = new AtomicInteger();
    Parallel.forEach(
        bands * bands,
        settings.threads,
        tile -> {
          int top = tile / bands * SIDE;
          int left = tile % bands * SIDE;
          if (left <= top && !(isWhole(top) && isWhole(left))) {
            summariseTile(top, left, mean, spread);
          }
          Reports.advance(
              settings.progress, "summarising", done.incrementAndGet(), (long) bands * bands);
        });
    Map<String, Number> details =
        Map.of("rank", posterior.rank(Models.LATENT), "rescaled_items", units.rescaledItems());
    return new Result(new CorrectedMatrix(mean, posterior.converged(), details), spread);
  }

  private void summariseTile(int top, int left, DMatrixRMaj mean, Spread spread) {
    IntFunction<DMatrixRMaj> rows = band(top);
    IntFunction<DMatrixRMaj> columns = band(left);
    double[][] tiles = new double[COMPLETIONS][];
    for (int s = 0; s < COMPLETIONS; s++) {
      DMatrixRMaj first = rows.apply(s);
      tiles[s] = Dense.outer(first, top == left ? first : columns.apply(s)).data;
    }
    int width = end(left) - left;
    double[] values = new double[COMPLETIONS];
    for (int i = top; i < end(top); i++) {
      for (int j = left; j < Math.min(end(left), measure.hasUnitDiagonal() ? i : i + 1); j++) {
        if (!(whole[i] && whole[j])) {
          int at = (i - top) * width + j - left;
          Arrays.setAll(values, s -> tiles[s][at]);
          Summary summary = Summaries.of(values, settings.level);
          setBoth(mean, i, j, measure.bounded(summary.estimate()));
          setBoth(spread.sd, i, j, summary.sd());
          setBoth(spread.lower, i, j, measure.bounded(summary.lower()));
          setBoth(spread.upper, i, j, measure.bounded(summary.upper()));
        }
      }
    }
  }

  /** Returns a band's normalised vectors under each completion. */
  private IntFunction<DMatrixRMaj> band(int from) {
    if (isWhole(from)) {
      DMatrixRMaj fixed = measure.normalised(Matrices.rows(features, from, end(from)));
      return completion -> fixed;
    }
    return completion -> measure.normalised(completed(from, completion));
  }

  /** Every tile sees the same completions, so their mean is positive semi-definite. */
  private DMatrixRMaj completed(int from, int completion) {
    Draw draw = draws.get((int) ((long) completion * draws.size() / COMPLETIONS));
    Rng rng = Rng.stream(settings.seed, -4, completion, from);
    DMatrixRMaj band = Matrices.rows(features, from, end(from));
    double[] means = surface.block(draw, from, band.numRows).data;
    Table table = posterior.model().responses();
    Likelihood noise = posterior.model().likelihood();
    for (int i = from; i < end(from); i++) {
      for (int j = 0; !whole[i] && j < band.numCols; j++) {
        int at = (i - from) * band.numCols + j;
        if (Double.isNaN(band.data[at])) {
          double working = noise.ofColumn(j).sample(means[at], draw.variance(table, i, j), rng);
          band.data[at] = units.scale()[i] * working;
        }
      }
    }
    return band;
  }

  private boolean isWhole(int from) {
    return IntStream.range(from, end(from)).allMatch(i -> whole[i]);
  }

  private int end(int from) {
    return Math.min(whole.length, from + SIDE);
  }

  private static void setBoth(DMatrixRMaj matrix, int i, int j, double value) {
    matrix.set(i, j, value);
    matrix.set(j, i, value);
  }
}
