package org.rankwise.panel.bayes;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.ColumnScales;
import org.rankwise.prior.Scale;

/**
 * One chain's unknowns. After the filter, the model for unit i in period t > 0 is
 *
 * <pre>innovation of (y - x'slopes) = factors_t' loadings_i + residual_it,</pre>
 *
 * where column 0 is the period effect, with loading 1, and the residual is normal with precision
 * filter.precision_t x unit_i x period_t.
 */
final class PanelState {
  final Series series;
  final Hyperpriors priors;
  final int columns;
  final NoiseFilter filter;

  /** The outcomes with their holes filled, by period and then unit. */
  final double[][] outcome;

  /** By column, then period. */
  final double[][] factors;

  /** By column, then unit: N(treatedMean_k if the unit is ever treated, columnSd_k^2). */
  final double[][] loadings;

  final double[] treatedMean;

  /** Of the columns from 1 on: each half-Cauchy about a shared half-Cauchy scale. */
  final ColumnScales scales;

  final double[] slopes;
  final double[] shape = new double[NoiseFilter.PARAMETERS];
  final Precisions unit;
  final Precisions period;

  // What follows is derived from the above.
  final double[][] residual;

  final double[][][] covariateInnovations;

  /** The factors before the filter, by period and then column, as of {@link #colourFactors}. */
  final double[][] factorPaths;

  /** The outcome less all but the noise, as of {@link #findNoise}. */
  final double[][] noise;

  final int[] allColumns;
  final double[][] factorScratch;

  /** Starts without factors, at the priors' centres. */
  PanelState(Series series, Hyperpriors priors, int rank) {
    this.series = series;
    this.priors = priors;
    columns = rank + 1;
    int units = series.units;
    int periods = series.periods;
    filter = new NoiseFilter(series.data.steps(), Math.max(units, columns));
    outcome = new double[periods][units];
    for (int t = 0; t < periods; t++) {
      double[] known = series.outcome[t];
      Arrays.setAll(outcome[t], i -> Double.isNaN(known[i]) ? 0 : known[i]);
    }
    factors = new double[columns][periods];
    loadings = new double[columns][units];
    Arrays.fill(loadings[0], 1);
    treatedMean = new double[columns];
    double logCentre = Math.log(priors.factorScale());
    scales = new ColumnScales(Scale.learned(), Scale.learned(), logCentre, rank);
    scales.logShared = logCentre;
    Arrays.fill(scales.logs, logCentre);
    slopes = new double[series.covariates.length];
    Arrays.setAll(shape, p -> priors.shape().get(p).mean());
    unit = new Precisions(Arrays.stream(series.length).map(own -> own - 1).toArray(), priors);
    period =
        new Precisions(
            IntStream.range(0, periods).map(t -> t == 0 ? 0 : series.active[t]).toArray(), priors);
    residual = new double[periods][units];
    noise = new double[periods][units];
    covariateInnovations = new double[slopes.length][periods][units];
    factorPaths = new double[periods][columns];
    factorScratch = new double[periods][columns];
    allColumns = new int[periods];
    Arrays.fill(allColumns, columns);
    derive();
  }

  /** Moves to a random start, so that chains which agree have forgotten where they began. */
  PanelState scatter(Rng rng) {
    Arrays.setAll(shape, p -> shape[p] + 2 * rng.nextDouble() - 1);
    for (int k = 1; k < columns; k++) {
      double sd = columnSd(k);
      Arrays.setAll(loadings[k], i -> sd * rng.normal());
    }
    derive();
    return this;
  }

  /** Returns the prior sd of a factor's loadings. */
  double columnSd(int k) {
    return Math.exp(scales.logs[k - 1]);
  }

  /** Returns the part of a residual's precision that depends on its period; 0 for the first. */
  double weight(int t) {
    return filter.precision[t] * period.values[t];
  }

  /** Works out all that is derived. */
  void derive() {
    filter.set(shape);
    colourFactors();
    findNoise();
    whitenData();
  }

  void colourFactors() {
    for (int t = 0; t < series.periods; t++) {
      for (int k = 0; k < columns; k++) {
        factorScratch[t][k] = factors[k][t];
      }
    }
    filter.colour(factorScratch, allColumns, factorPaths);
  }

  void findNoise() {
    for (int t = 0; t < series.periods; t++) {
      int count = series.active[t];
      System.arraycopy(outcome[t], 0, noise[t], 0, count);
      for (int k = 0; k < columns; k++) {
        subtract(factorPaths[t][k], loadings[k], noise[t], count);
      }
      for (int j = 0; j < slopes.length; j++) {
        subtract(slopes[j], series.covariates[j][t], noise[t], count);
      }
    }
  }

  void whitenData() {
    filter.whiten(noise, series.active, residual);
    for (int j = 0; j < slopes.length; j++) {
      filter.whiten(series.covariates[j], series.active, covariateInnovations[j]);
    }
  }

  /** Saves or restores the state. What is derived is kept too, since it holds rounding errors. */
  void saveOrRestore(Checkpoint checkpoint) {
    Stream.of(outcome, factors, loadings, residual)
        .flatMap(Arrays::stream)
        .forEach(checkpoint::inPlace);
    Stream.of(treatedMean, slopes, shape).forEach(checkpoint::inPlace);
    scales.saveOrRestore(checkpoint);
    unit.saveOrRestore(checkpoint);
    period.saveOrRestore(checkpoint);
    filter.set(shape);
    for (int j = 0; j < slopes.length; j++) {
      filter.whiten(series.covariates[j], series.active, covariateInnovations[j]);
    }
  }

  static void subtract(double multiple, double[] values, double[] from, int count) {
    for (int i = 0; i < count; i++) {
      from[i] -= multiple * values[i];
    }
  }
}
