package org.rankwise.mcmc.gibbs.ratings;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Spectra;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.ScaleDraws;
import org.rankwise.mcmc.gibbs.moves.GaugeBlock;
import org.rankwise.mcmc.gibbs.moves.TransferBlock;
import org.rankwise.mcmc.kernel.Slice;
import org.rankwise.prior.ScaleLaw;

/**
 * The part of a ratings chain that is not held in blocks: its scales and its noise, in working
 * units and under the priors of {@code Models.ratings}. It makes the moves of a local sweep that
 * join all lines, from {@link RatingsSums} alone, and leaves the lines a linear change to apply.
 *
 * <p>With r factors, entry r of a line is its effect and entry r + 1 is a constant 1. Term k of the
 * mean is the row's entry k times the column's entry {@link #partner}(k).
 */
public final class RatingsScales {
  private static final ScaleLaw HALF_CAUCHY = ScaleLaw.halfCauchy();
  private static final ScaleLaw NOISE_ABOUT_CENTRE = ScaleLaw.varianceRatio(6);

  /** Added to each squared residual, so that noise-free data stay within single precision. */
  private static final double RESOLUTION = 1e-10;

  /**
   * The log prior sd of each term's scaled side: the loadings, the row effect, the column effect.
   */
  double[] logScale;

  double logShared = -1;
  double logSd;
  double logCentre;

  private final long rowCount;
  private final long columnCount;
  private final long cells;
  private PendingChange rows;
  private PendingChange columns;

  /** Starts as a local chain does, with wide scales and a random noise sd. */
  public RatingsScales(long rowCount, long columnCount, long cells, int rank, Rng rng) {
    this.rowCount = rowCount;
    this.columnCount = columnCount;
    this.cells = cells;
    logScale = new double[rank + 2];
    Arrays.fill(logScale, 0, rank, logShared);
    logSd = -rng.nextDouble();
    double[] unknown = new double[(rank + 2) * (rank + 2)];
    rows = new PendingChange(unknown, rank + 2);
    columns = new PendingChange(unknown, rank + 2);
  }

  /** Returns the number of factors. */
  public int rank() {
    return logScale.length - 2;
  }

  /** Returns the noise sd. */
  public double noiseSd() {
    return Math.exp(logSd);
  }

  /** Returns the prior sds of a row's coefficients. */
  public double[] rowSds() {
    return IntStream.rangeClosed(0, rank())
        .mapToDouble(k -> k < rank() ? 1 : Math.exp(logScale[k]))
        .toArray();
  }

  /** Returns the prior sds of a column's coefficients. */
  public double[] columnSds() {
    return IntStream.rangeClosed(0, rank())
        .mapToDouble(k -> Math.exp(logScale[partner(k)]))
        .toArray();
  }

  /**
   * Returns what the rows must go through, by {@link RatingsSums#changed}, before the next draw.
   */
  public DMatrixRMaj rowChange() {
    return rows.toRank(rank());
  }

  /** Returns the same for the columns. */
  public DMatrixRMaj columnChange() {
    return columns.toRank(rank());
  }

  /** Makes every move once, given the sums over the lines as they were last drawn. */
  public void update(RatingsSums sums, Rng rng) {
    rows = new PendingChange(sums.rows(), rank() + 2);
    columns = new PendingChange(sums.columns(), rank() + 2);
    drawNoise(rescaleTerms(sums.terms(), rng), rng);
    shear(rng);
    stretch(rng);
    drawScales(rng);
  }

  /** Returns the singular values of U V', each over the largest that noise alone would give. */
  public double[] strengths() {
    double share = (double) cells / rowCount / columnCount;
    double edge =
        noiseSd()
            * Spectra.noiseEdge(Math.toIntExact(rowCount), Math.toIntExact(columnCount), share);
    return Arrays.stream(
            Dense.singularValuesOfProduct(
                Matrices.transpose(Dense.root(rows.factorGram())),
                Matrices.transpose(Dense.root(columns.factorGram()))))
        .map(value -> value / edge)
        .toArray();
  }

  /** Adds idle factors, at the median of the present scales. For warm-up only. */
  public void grow(int rank) {
    int had = rank();
    double typical =
        Arrays.stream(logScale, 0, had).sorted().skip(had / 2).findFirst().orElse(logShared);
    double[] grown = Arrays.copyOf(logScale, rank + 2);
    Arrays.fill(grown, had, rank, typical);
    System.arraycopy(logScale, had, grown, rank, 2);
    logScale = grown;
  }

  /** Multiplies each term along with its scale, and returns the sum of squared residuals. */
  private double rescaleTerms(double[] lowerTerms, Rng rng) {
    int order = rank() + 3;
    DMatrixRMaj terms = RatingsSums.symmetric(lowerTerms, order);
    double[] multipliers = Matrices.filled(order, 1, 1).data;
    double precision = Math.exp(-2 * logSd);
    for (int k = 0; k < logScale.length; k++) {
      int term = k;
      double slope = Matrices.dot(terms.data, k * order, multipliers, 0, order);
      double logFactor =
          Slice.step(
              u -> {
                double change = Math.expm1(u);
                return scaleLogDensity(term, logScale[term] + u)
                    - precision * change * (slope + 0.5 * change * terms.get(term, term));
              },
              0,
              2,
              rng);
      multipliers[k] = Math.exp(logFactor);
      logScale[k] += logFactor;
      if (k == rank()) {
        rows.scale(k, multipliers[k]);
      } else {
        columns.scale(partner(k), multipliers[k]);
      }
    }
    return Matrices.dot(multipliers, Matrices.timesVector(terms, multipliers));
  }

  private void drawNoise(double squares, Rng rng) {
    logSd =
        ScaleDraws.given(
            (double) cells,
            Math.max(squares, 0) + RESOLUTION * cells,
            u -> NOISE_ABOUT_CENTRE.logDensity(u - logCentre),
            logSd,
            rng);
    logCentre =
        Slice.step(
            u -> HALF_CAUCHY.logDensity(u) + NOISE_ABOUT_CENTRE.logDensity(logSd - u),
            logCentre,
            1.5,
            rng);
  }

  /**
   * Adds t times the rows' entry h to their entry k, and takes as much from the columns, which
   * leaves the mean alone; the prior is Gaussian in t. Between two factors this is a shear of
   * {@link GaugeBlock}, and where an effect takes part it does the job of {@link TransferBlock}.
   */
  private void shear(Rng rng) {
    double[] rowSds = rowSds();
    double[] columnSds = columnSds();
    for (int loser = 0; loser <= rank(); loser++) {
      int h = partner(loser);
      double columnPrecision = 1 / (columnSds[loser] * columnSds[loser]);
      for (int k = 0; k <= rank(); k++) {
        if (k != h) {
          int taken = partner(k);
          double rowPrecision = 1 / (rowSds[k] * rowSds[k]);
          double precision =
              rows.gram(h, h) * rowPrecision + columns.gram(taken, taken) * columnPrecision;
          double linear =
              columns.gram(loser, taken) * columnPrecision - rows.gram(k, h) * rowPrecision;
          double amount = linear / precision + rng.normal() / Math.sqrt(precision);
          rows.add(k, h, amount);
          columns.add(loser, taken, -amount);
        }
      }
    }
  }

  /** Divides a factor by what its loadings and their scale are multiplied by. */
  private void stretch(Rng rng) {
    for (int k = 0; k < rank(); k++) {
      int term = k;
      double logFactor =
          ScaleDraws.given(
              (double) rowCount,
              rows.gram(k, k),
              u -> scaleLogDensity(term, logScale[term] + u),
              0,
              rng);
      rows.scale(k, Math.exp(-logFactor));
      columns.scale(k, Math.exp(logFactor));
      logScale[k] += logFactor;
    }
  }

  private void drawScales(Rng rng) {
    for (int k = 0; k < logScale.length; k++) {
      int term = k;
      boolean ofRows = k == rank();
      logScale[k] =
          ScaleDraws.given(
              (double) (ofRows ? rowCount : columnCount),
              ofRows ? rows.gram(k, k) : columns.gram(partner(k), partner(k)),
              u -> scaleLogDensity(term, u),
              logScale[k],
              rng);
    }
    logShared =
        Slice.step(
            u ->
                HALF_CAUCHY.logDensity(u)
                    + Arrays.stream(logScale, 0, rank())
                        .map(own -> HALF_CAUCHY.logDensity(own - u))
                        .sum(),
            logShared,
            1.5,
            rng);
  }

  private double scaleLogDensity(int term, double candidate) {
    return HALF_CAUCHY.logDensity(candidate - (term < rank() ? logShared : 0));
  }

  /** A factor meets its loading, and either side's effect meets the other's constant. */
  private int partner(int entry) {
    return entry < rank() ? entry : 2 * rank() + 1 - entry;
  }
}
