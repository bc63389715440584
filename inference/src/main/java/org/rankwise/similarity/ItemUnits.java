package org.rankwise.similarity;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.MeanSurface;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.prior.Priors;

/**
 * The units in which each item's features are modelled. The default model gives all rows the same
 * noise, which would swamp a small item among large ones, so rows may first be standardised.
 */
record ItemUnits(double[] scale) {
  private static final int FOLDS = 10;
  private static final int FEWEST_HIDDEN = 20;
  private static final int MOST_HIDDEN = 3000;
  private static final int PILOT_SWEEPS = 100;

  /** Standardises the rows only if that predicts hidden cells better by a standard error. */
  static ItemUnits chosenFor(Table vectors, Measure measure, CorrectionOptions settings) {
    int count = Math.min(MOST_HIDDEN, vectors.observations() / FOLDS);
    if (count < FEWEST_HIDDEN) {
      return asGiven(vectors);
    }
    TableBuilder kept = vectors.blank().allowRepeats();
    TableBuilder hidden = vectors.blank().allowRepeats();
    int[] order = Rng.stream(settings.seed, -3).permutation(vectors.observations());
    int[] seen = {0};
    vectors.forEach((i, j, value) -> (order[seen[0]++] < count ? hidden : kept).add(i, j, value));
    Table training = kept.build();
    Table test = hidden.build();
    List<ItemUnits> candidates = List.of(asGiven(training), standardising(training, measure));
    List<double[]> scores =
        Parallel.map(2, settings.threads, k -> candidates.get(k).scores(training, test, settings));
    double[] gains = new double[count];
    Arrays.setAll(gains, k -> scores.get(1)[k] - scores.get(0)[k]);
    return StatUtils.mean(gains) > Math.sqrt(StatUtils.variance(gains) / count)
        ? standardising(vectors, measure)
        : asGiven(vectors);
  }

  int rescaledItems() {
    return (int) Arrays.stream(scale).filter(size -> size != 1).count();
  }

  /** Returns the default completion model of the vectors in these units. */
  Model model(Table vectors, CorrectionOptions settings) {
    TableBuilder working = vectors.blank().allowRepeats();
    vectors.forEach((i, j, value) -> working.add(i, j, value / scale[i]));
    Model usual = Models.completion(working.build());
    return usual
        .likelihood(Objects.requireNonNullElse(settings.likelihood, usual.likelihood()))
        .mapTerms(
            term ->
                term.name().equals(Models.LATENT) && settings.rank.isPresent()
                    ? term.withPrior(Priors.factors(settings.rank.getAsInt()))
                    : term);
  }

  private static ItemUnits asGiven(Table vectors) {
    return new ItemUnits(Matrices.filled(vectors.rows(), 1, 1).data);
  }

  /** Rows are never centred: that would hide some of their noise, and a factor can learn levels. */
  private static ItemUnits standardising(Table vectors, Measure measure) {
    double[] centre = new double[vectors.rows()];
    double[] scale = new double[vectors.rows()];
    int[] counts = new int[vectors.rows()];
    vectors.forEach((i, j, value) -> centre[i] += (value - centre[i]) / ++counts[i]);
    if (measure != Measure.CORRELATION) {
      Arrays.fill(centre, 0);
    }
    vectors.forEach((i, j, value) -> scale[i] = Math.hypot(scale[i], value - centre[i]));
    Arrays.setAll(scale, i -> scale[i] / Math.sqrt(Math.max(1, counts[i])));
    double[] known = Arrays.stream(scale).filter(size -> size > 0).sorted().toArray();
    double typical = known.length == 0 ? 1 : known[known.length / 2];
    Arrays.setAll(scale, i -> scale[i] > 0 ? scale[i] : typical);
    return new ItemUnits(scale);
  }

  /** Scores each hidden cell by a Student-t log density, so that no single outlier decides. */
  private double[] scores(Table training, Table test, CorrectionOptions settings) {
    Model model = model(training, settings);
    List<Draw> draws =
        DrawFit.of(
                Mcmc.gibbs()
                    .chains(1)
                    .threads(1)
                    .warmup(PILOT_SWEEPS)
                    .draws(PILOT_SWEEPS)
                    .seed(settings.seed)
                    .progress(settings.progress)
                    .fit(model))
            .fullDraws();
    MeanSurface surface = MeanSurface.ofFittedRows(model, term -> true);
    Likelihood robust = Likelihoods.studentT();
    DoubleStream.Builder scores = DoubleStream.builder();
    test.forEach(
        (i, j, value) -> {
          double[] means = draws.stream().mapToDouble(draw -> surface.at(draw, i, j)).toArray();
          double noise =
              draws.stream().mapToDouble(draw -> draw.variance(training, i, j)).sum()
                  / draws.size();
          scores.add(
              robust.logDensity(
                      value / scale[i], StatUtils.mean(means), noise + StatUtils.variance(means))
                  - Math.log(scale[i]));
        });
    return scores.build().toArray();
  }
}
