package org.rankwise.mcmc.gibbs.ratings;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Spectra;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.ColumnScales;
import org.rankwise.mcmc.gibbs.conditionals.ScaleDraws;
import org.rankwise.mcmc.gibbs.moves.GaugeBlock;
import org.rankwise.mcmc.gibbs.moves.TransferBlock;
import org.rankwise.mcmc.kernel.Slice;
import org.rankwise.prior.Scale;
import org.rankwise.prior.ScaleLaw;

/**
 * The part of a ratings chain that is not held in blocks: its scales and its noise, in working
 * units and under the priors of {@code Models.ratings} with {@code Priors.factors()}. It makes the
 * moves of a local sweep that join all lines, from {@link RatingsSums} alone, and leaves the lines
 * a linear change to apply.
 *
 * <p>With r factors, entry r of a line is its effect and entry r + 1 is a constant 1. Term k of the
 * mean is the row's entry k times the column's entry {@link #partner}(k).
 */
public final class RatingsScales {
  private static final ScaleLaw HALF_CAUCHY = ScaleLaw.halfCauchy();
  private static final ScaleLaw NOISE_ABOUT_CENTRE = ScaleLaw.varianceRatio(6);

  /** Added to each squared residual, so that noise-free data stay within single precision. */
  private static final double RESOLUTION = 1e-10;

  /** The prior sds of the loadings. */
  final ColumnScales factors;

  /** Those of the row effect and of the column effect. */
  final ColumnScales effects = new ColumnScales(Scale.fixed(1), Scale.learned(), 0, 2);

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
    factors = new ColumnScales(Scale.learned(), Scale.learned(), 0, rank);
    logSd = -rng.nextDouble();
    double[] unknown = new double[(rank + 2) * (rank + 2)];
    rows = new PendingChange(unknown, rank + 2);
    columns = new PendingChange(unknown, rank + 2);
  }

  /** Returns the number of factors. */
  public int rank() {
    return factors.logs.length;
  }

  /** Returns the noise sd. */
  public double noiseSd() {
    return Math.exp(logSd);
  }

  /** Returns the prior sds of a row's coefficients. */
  public double[] rowSds() {
    return IntStream.rangeClosed(0, rank())
        .mapToDouble(k -> k < rank() ? 1 : Math.exp(logScale(k)))
        .toArray();
  }

  /** Returns the prior sds of a column's coefficients. */
  public double[] columnSds() {
    return IntStream.rangeClosed(0, rank())
        .mapToDouble(k -> Math.exp(logScale(partner(k))))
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
    factors.grow(rank);
  }

  /** Multiplies each term along with its scale, and returns the sum of squared residuals. */
  private double rescaleTerms(double[] lowerTerms, Rng rng) {
    int order = rank() + 3;
    DMatrixRMaj terms = RatingsSums.symmetric(lowerTerms, order);
    double[] multipliers = Matrices.filled(order, 1, 1).data;
    double precision = Math.exp(-2 * logSd);
    for (int k = 0; k < rank() + 2; k++) {
      int term = k;
      double slope = Matrices.dot(terms.data, k * order, multipliers, 0, order);
      double logFactor =
          Slice.step(
              u -> {
                double change = Math.expm1(u);
                return stretchLogDensity(term, u)
                    - precision * change * (slope + 0.5 * change * terms.get(term, term));
              },
              0,
              2,
              rng);
      multipliers[k] = Math.exp(logFactor);
      scalesOf(k).logs[place(k)] += logFactor;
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
              (double) rowCount, rows.gram(k, k), u -> stretchLogDensity(term, u), 0, rng);
      rows.scale(k, Math.exp(-logFactor));
      columns.scale(k, Math.exp(logFactor));
      factors.logs[k] += logFactor;
    }
  }

  private void drawScales(Rng rng) {
    int rank = rank();
    double[] squares = IntStream.range(0, rank).mapToDouble(k -> columns.gram(k, k)).toArray();
    factors.draw((double) columnCount, squares, new double[rank], rng);
    effects.logs[0] =
        ScaleDraws.given(
            (double) rowCount, rows.gram(rank, rank), effects::logDensity, effects.logs[0], rng);
    effects.logs[1] =
        ScaleDraws.given(
            (double) columnCount,
            columns.gram(rank, rank),
            effects::logDensity,
            effects.logs[1],
            rng);
  }

  /** Returns the log prior of u, when a term's scale is multiplied by exp(u). */
  private double stretchLogDensity(int term, double u) {
    return scalesOf(term).logDensity(logScale(term) + u);
  }

  /** Returns the log prior sd of a term's scaled side. */
  private double logScale(int term) {
    return scalesOf(term).logs[place(term)];
  }

  private ColumnScales scalesOf(int term) {
    return term < rank() ? factors : effects;
  }

  private int place(int term) {
    return term < rank() ? term : term - rank();
  }

  /** A factor meets its loading, and either side's effect meets the other's constant. */
  private int partner(int entry) {
    return entry < rank() ? entry : 2 * rank() + 1 - entry;
  }
}
