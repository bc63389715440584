package org.rankwise.examples.effects;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.rankwise.data.Table;
import org.rankwise.spillover.Spillover;
import org.rankwise.spillover.SpilloverEffects;

/**
 * Simulated clusters from Sun's thesis. The columns are treated, outcome, x1 and x2.
 *
 * @param base the mean outcome when nobody is treated
 * @param shareEffect the outcome's slope in the treated share; own treatment adds 2
 */
public record ClusterSample(
    Table units, List<String> clusters, int size, double base, double shareEffect) {

  /**
   * A design's coefficients.
   *
   * @param treatment of the complete units' log odds of treatment, on 1, x1, x2 and x1 x2
   * @param response of the log odds of being complete, on 1, A, x1 and x2; none for complete data
   * @param outcome on 1, x1, x2, x1 x2 and the share
   */
  public record Law(
      double[] treatment,
      double treatmentSd,
      double[] response,
      double[] outcome,
      double outcomeSd) {

    public static final Law CHAPTER_3 =
        new Law(
            new double[] {0.1, 0.2, -0.1, 0},
            0.5,
            new double[] {1, 1, 1.2, -0.5},
            new double[] {1, 2, -3, 0.5, 3},
            0);

    static final Law CHAPTER_4 =
        new Law(
            new double[] {-0.1, 0.1, -0.2, -0.15},
            Math.sqrt(0.5),
            new double[0],
            new double[] {1, -3, 0.5, 2, 2},
            0.5);

    static final Law CHAPTER_4_MISSING =
        new Law(
            new double[] {0.2, 0.1, -0.1, -0.1},
            Math.sqrt(0.5),
            new double[] {1, 1.2, -0.5, 1},
            CHAPTER_4.outcome,
            0.5);

    /** Draws clusters of one size. */
    public ClusterSample simulate(int clusters, int size, UniformRandomProvider random) {
      ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
      double[][] rows = new double[clusters * size][];
      for (int i = 0; i < clusters; i++) {
        double b = treatmentSd * normal.sample();
        double share = 0;
        for (int j = i * size; j < (i + 1) * size; j++) {
          rows[j] = unit(b, normal, random);
          share += rows[j][0] / size;
        }
        double common = outcome[4] * share + outcomeSd * normal.sample();
        for (int j = i * size; j < (i + 1) * size; j++) {
          rows[j][1] += common;
        }
      }
      Table units = Table.of(rows);
      return new ClusterSample(
          units.withNames(units.rowNames(), List.of("treated", "outcome", "x1", "x2")),
          IntStream.range(0, rows.length).mapToObj(j -> "c" + (j / size + 1)).toList(),
          size,
          outcome[0] + outcome[1] / 2,
          outcome[4]);
    }

    private double[] unit(double b, ContinuousSampler normal, UniformRandomProvider random) {
      double x1 = random.nextInt(2);
      double x2 = normal.sample();
      double[] missingOdds = new double[2];
      for (int a = 0; a < 2 && response.length > 0; a++) {
        missingOdds[a] = Math.exp(-linear(response, a, x1, x2));
      }
      double odds =
          Math.exp(linear(treatment, x1, x2, x1 * x2) + b)
              * (1 + missingOdds[1])
              / (1 + missingOdds[0]);
      int treated = random.nextDouble() * (1 + odds) < odds ? 1 : 0;
      double y = linear(outcome, x1, x2, x1 * x2) + 2 * treated + 0.5 * normal.sample();
      return random.nextDouble() * (1 + missingOdds[treated]) < 1
          ? new double[] {treated, y, x1, x2}
          : new double[] {treated, y, Double.NaN, Double.NaN};
    }

    private static double linear(double[] slopes, double first, double second, double third) {
      return slopes[0] + slopes[1] * first + slopes[2] * second + slopes[3] * third;
    }
  }

  /** Returns mu(own, alpha). An own treatment of alpha gives mu(alpha). */
  double mean(double own, double alpha) {
    return base + 2 * own + shareEffect * (own + (size - 1) * alpha) / size;
  }

  SpilloverEffects fit(Spillover estimator) {
    return estimator.fit(units, clusters, "treated", "outcome");
  }
}
