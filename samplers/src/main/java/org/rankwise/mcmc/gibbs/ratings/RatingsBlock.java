package org.rankwise.mcmc.gibbs.ratings;

import java.io.Serializable;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.GaussianConditional;
import org.rankwise.mcmc.gibbs.conditionals.OverRelaxation;

/**
 * Some rows, or some columns, of a ratings table that is held in blocks, with all of their cells. A
 * line's coefficients are its factors and then its effect, in single precision.
 */
public final class RatingsBlock implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Cells gathered at a time, so that a long line stays in the cache. */
  private static final int TILE = 128;

  private final long[] keys;
  private final int[] start;
  private final int[] other;
  private final double[] values;

  /**
   * Line n owns the cells from {@code start[n]} to {@code start[n + 1]}.
   *
   * @param keys the name of each line's random stream
   * @param other each cell's place among the other side's lines that {@link #draw} is given
   */
  public RatingsBlock(long[] keys, int[] start, int[] other, double[] values) {
    this.keys = keys;
    this.start = start;
    this.other = other;
    this.values = values;
  }

  /**
   * What all lines of one side share in a draw. The cells are used as (value - centre) / spread.
   */
  public record Conditions(
      double centre, double spread, double noiseSd, double[] priorSds, long seed)
      implements Serializable {}

  /** Returns the cells' values. Callers must not change them. */
  public double[] values() {
    return values;
  }

  /** Returns normal factors with this sd, and no effects. */
  public float[] randomStart(int rank, double sd, long seed) {
    float[] coefficients = new float[Math.multiplyExact(keys.length, rank + 1)];
    for (int n = 0; n < keys.length; n++) {
      Rng rng = Rng.stream(seed, keys[n]);
      for (int k = 0; k < rank; k++) {
        coefficients[n * (rank + 1) + k] = (float) (sd * rng.normal());
      }
    }
    return coefficients;
  }

  /**
   * Returns new coefficients for every line, given the other side's. Each line has its own stream,
   * so the result does not depend on which block holds it.
   *
   * @param terms if present, receives these lines' share of {@link RatingsSums#terms}
   */
  public float[] draw(float[] own, float[] others, Conditions given, double @Nullable [] terms) {
    int width = given.priorSds().length;
    double[] precisions = Arrays.stream(given.priorSds()).map(sd -> 1 / (sd * sd)).toArray();
    GaussianConditional conditional =
        new GaussianConditional(Matrices.diagonal(precisions), OverRelaxation.OVER);
    Evidence evidence = new Evidence(others, given);
    double[] line = new double[width + 2];
    line[width] = 1;
    line[width + 1] = -1;
    double[] curvature = new double[width * width];
    double[] move = new double[width];
    float[] drawn = new float[own.length];
    for (int n = 0; n < keys.length; n++) {
      for (int k = 0; k < width; k++) {
        line[k] = own[n * width + k];
        move[k] = -precisions[k] * line[k];
      }
      evidence.read(n, line, curvature, move);
      conditional.toMove(curvature, move, Rng.stream(given.seed(), keys[n]));
      for (int k = 0; k < width; k++) {
        drawn[n * width + k] = (float) (line[k] + move[k]);
        line[k] = drawn[n * width + k];
      }
      if (terms != null) {
        evidence.addTerms(line, terms);
      }
    }
    return drawn;
  }

  /**
   * A cell gives (other factors, 1, other effect, value). Its product with the line's (factors,
   * effect, 1, -1) is minus the residual, so one Gram matrix holds all that the line needs.
   */
  private final class Evidence {
    private final float[] others;
    private final Conditions given;
    private final int width;
    private final int stride;
    private final DMatrixRMaj gathered;
    private final double[] gram;

    Evidence(float[] others, Conditions given) {
      this.others = others;
      this.given = given;
      width = given.priorSds().length;
      stride = width + 2;
      gathered = new DMatrixRMaj(TILE, stride);
      gram = new double[stride * stride];
    }

    /** Writes the lower triangle of line n's curvature, and adds to its gradient. */
    void read(int n, double[] line, double[] curvature, double[] gradient) {
      Arrays.fill(gram, 0);
      for (int first = start[n]; first < start[n + 1]; first += TILE) {
        gather(first, Math.min(TILE, start[n + 1] - first));
        Dense.addGram(gathered, 1, gram);
      }
      double precision = 1 / (given.noiseSd() * given.noiseSd());
      for (int a = 0; a < width; a++) {
        gradient[a] += precision * (gram[(width + 1) * stride + a] - gram[width * stride + a]);
        for (int b = 0; b <= a; b++) {
          double entry = precision * gram[a * stride + b];
          curvature[a * width + b] = entry;
          gradient[a] -= entry * line[b];
          gradient[b] -= b < a ? entry * line[a] : 0;
        }
      }
    }

    /** Adds the share of the line that was read last. */
    void addTerms(double[] line, double[] terms) {
      for (int a = 0; a < stride; a++) {
        for (int b = 0; b <= a; b++) {
          terms[a * stride + b] += gram[a * stride + b] * line[a] * line[b];
        }
      }
    }

    private void gather(int first, int count) {
      gathered.reshape(count, stride);
      double[] target = gathered.data;
      int rank = width - 1;
      // This pass only fetches: its cache misses overlap, and the copies then find the lines.
      for (int k = 0; k < count; k++) {
        int from = other[first + k] * width;
        int to = k * stride;
        target[to] = others[from];
        target[to + rank] = 1;
        target[to + width] = others[from + rank];
        target[to + width + 1] = (values[first + k] - given.centre()) / given.spread();
      }
      for (int k = 0; k < count; k++) {
        int from = other[first + k] * width;
        int to = k * stride;
        for (int f = 1; f < rank; f++) {
          target[to + f] = others[from + f];
        }
      }
    }
  }
}
