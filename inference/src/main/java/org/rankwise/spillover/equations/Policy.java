package org.rankwise.spillover.equations;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.numerics.glm.Logistic;

/**
 * Treats units independently, with probabilities expit(xi_i + slopes'x) that average alpha within
 * each cluster i. Without slopes every probability is alpha.
 */
final class Policy {
  private final Units units;
  private final double[] chances;

  /** The first three cumulants of each cluster's number of treated units. */
  private final double[][] cumulants;

  /** The log probability of each unit's treatment, and of all those of its cluster. */
  private final double[] ownLogs;

  private final double[] clusterLogs;

  Policy(Units units, double alpha, double[] slopes) {
    this.units = units;
    double[] logits = units.spread(i -> Math.log(alpha / (1 - alpha)));
    if (Arrays.stream(slopes).anyMatch(slope -> slope != 0)) {
      double[] scores = Matrices.timesVector(units.confounders(), slopes);
      for (int i = 0; i < units.clusters(); i++) {
        double level = level(units.members(i).mapToDouble(j -> scores[j]).toArray(), alpha);
        units.members(i).forEach(j -> logits[j] = level + scores[j]);
      }
    }
    chances = Arrays.stream(logits).map(Logistic::probability).toArray();
    ownLogs = new double[chances.length];
    cumulants = new double[units.clusters()][Feature.HIGHEST_POWER];
    for (int i = 0; i < cumulants.length; i++) {
      for (int j = units.start()[i]; j < units.start()[i + 1]; j++) {
        double p = chances[j];
        ownLogs[j] = -Logistic.softplus(units.treated()[j] == 1 ? -logits[j] : logits[j]);
        cumulants[i][0] += p;
        cumulants[i][1] += p * (1 - p);
        cumulants[i][2] += p * (1 - p) * (1 - 2 * p);
      }
    }
    clusterLogs = units.sumByCluster(ownLogs);
  }

  /** Returns the log probability of the others' treatments, and under the policy of its own too. */
  double logProbability(int cluster, int unit, OwnTreatment own) {
    return own == OwnTreatment.POLICY ? clusterLogs[cluster] : clusterLogs[cluster] - ownLogs[unit];
  }

  /** Returns the mean of the part of a term that depends on treatments. */
  double mean(Feature term, int cluster, int unit, OwnTreatment own) {
    double chance =
        own == OwnTreatment.POLICY ? chances[unit] : own == OwnTreatment.TREATED ? 1 : 0;
    double treated = chance * shareMoment(term.sharePower(), cluster, unit, 1);
    return term.treated()
        ? treated
        : treated + (1 - chance) * shareMoment(term.sharePower(), cluster, unit, 0);
  }

  private double shareMoment(int power, int cluster, int unit, int treated) {
    double p = chances[unit];
    double size = units.size(cluster);
    double mean = treated + cumulants[cluster][0] - p;
    double variance = cumulants[cluster][1] - p * (1 - p);
    double third = cumulants[cluster][2] - p * (1 - p) * (1 - 2 * p);
    return switch (power) {
      case 0 -> 1;
      case 1 -> mean / size;
      case 2 -> (mean * mean + variance) / (size * size);
      default -> (mean * (mean * mean + 3 * variance) + third) / (size * size * size);
    };
  }

  private static double level(double[] scores, double alpha) {
    double logit = Math.log(alpha / (1 - alpha));
    DoubleSummaryStatistics range = Arrays.stream(scores).summaryStatistics();
    return new BrentSolver(1e-12)
        .solve(
            Integer.MAX_VALUE,
            level ->
                Arrays.stream(scores).map(score -> Logistic.probability(level + score)).sum()
                    - alpha * scores.length,
            logit - range.getMax() - 1,
            logit - range.getMin() + 1);
  }
}
