package org.rankwise.spillover.equations;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;
import org.rankwise.numerics.glm.Logistic;

/**
 * P(A = 1 | R = 1, x, z) = expit(delta'x + sigma z), with a standard normal z for each cluster, by
 * maximum likelihood on the complete units. The parameters are delta and then sigma.
 */
public final class TreatmentModel {
  private static final int MAX_STEPS = 100;
  private static final double TOLERANCE = 1e-11;
  private static final double NEGLIGIBLE = 1e-13;

  /** Beyond this, treatment is all but assigned to whole clusters. */
  private static final double LARGEST_SIGMA = 10;

  private final Units units;
  private final Regressors regressors;
  private final int width;
  private double[] parameters;
  private Quadrature rule;
  private DMatrixRMaj scores = new DMatrixRMaj(0, 0);
  private DMatrixRMaj information = new DMatrixRMaj(0, 0);
  private boolean converged;

  /** Fits the model with these terms. */
  public TreatmentModel(Units units, List<Feature> features) {
    this.units = units;
    regressors = new Regressors(units, features);
    width = regressors.width();
    int largest = IntStream.range(0, units.clusters()).map(units::size).max().orElseThrow();
    parameters = Arrays.copyOf(withoutClusterEffect(), width + 1);
    parameters[width] = largest > 1 ? 0.5 : 0;
    rule = Quadrature.of(parameters[width], largest);
    for (int step = 0; step < MAX_STEPS && !converged; step++) {
      rule = Quadrature.of(parameters[width], largest);
      converged = !improve();
      if (Math.abs(parameters[width]) > LARGEST_SIGMA) {
        throw new BadInputException(
            "Nearly every cluster is treated wholly or not at all, so no weights can stand for a mixed policy. Use the regression estimator, which extrapolates.");
      }
    }
  }

  /** Tells whether the maximum was reached. */
  public boolean converged() {
    return converged;
  }

  /** Returns the terms that were left out because others determine them. */
  public List<Feature> redundant() {
    return regressors.redundant;
  }

  /** Returns delta in original units, and sigma. */
  public Map<String, Linearised> coefficients() {
    DMatrixRMaj influence = influence();
    Map<String, Linearised> named = regressors.original(parameters, influence);
    Linearised sigma = new Linearised(parameters[width], Matrices.column(influence, width));
    named.put("(Cluster sd)", sigma.times(Math.signum(sigma.value())));
    return named;
  }

  double[] parameters() {
    return parameters;
  }

  Quadrature rule() {
    return rule;
  }

  /** Returns the influence of each parameter, as a column. */
  DMatrixRMaj influence() {
    return Dense.times(scores, Vectors.inverse(information));
  }

  /** Returns the influence, through the parameters, of a weighted sum of log likelihoods. */
  double[] influenceOfLogLikelihoods(double[] weights) {
    return Matrices.timesVector(
        influence(), Matrices.timesVector(Matrices.transpose(scores), weights));
  }

  /** Returns each unit's exp(delta'x). */
  double[] odds(double[] at) {
    return Arrays.stream(regressors.rows)
        .mapToDouble(row -> Math.exp(Matrices.dot(row, 0, at, 0, width)))
        .toArray();
  }

  /** Returns the log probability of each cluster's treatments. */
  double[] logLikelihoods(double[] at) {
    double[] odds = odds(at);
    double[] ratios = rule.oddsRatios(at[width]);
    double[] posterior = new double[ratios.length];
    double[] logs = new double[units.clusters()];
    Arrays.setAll(logs, i -> integrate(i, at, odds, ratios, posterior));
    return logs;
  }

  private double[] withoutClusterEffect() {
    int[] complete = IntStream.range(0, units.count()).filter(j -> units.complete()[j]).toArray();
    Logistic plain =
        Logistic.fit(
            Matrices.rows(new DMatrixRMaj(regressors.rows), complete),
            Arrays.stream(complete).mapToDouble(j -> units.treated()[j]).toArray());
    if (!plain.converged()) {
      throw new BadInputException(
          "The confounders predict some units' treatment with certainty, so no weights exist for them. Leave out those units or the term that singles them out, or use the regression estimator.");
    }
    return plain.coefficients();
  }

  /** Takes a Newton step, and tells whether there was anything to gain. */
  private boolean improve() {
    double before = differentiate();
    double[] gradient = CommonOps_DDRM.sumCols(scores, null).data;
    double[] direction = Matrices.timesVector(Vectors.inverse(information), gradient);
    if (Matrices.dot(direction, gradient) < TOLERANCE) {
      return false;
    }
    double length = 1 / Math.max(1, Math.abs(direction[width]));
    for (; length > TOLERANCE; length /= 2) {
      double[] next = Vectors.moved(parameters, length, direction);
      if (Arrays.stream(logLikelihoods(next)).sum() >= before - NEGLIGIBLE * Math.abs(before)) {
        parameters = next;
        break;
      }
    }
    return true;
  }

  /** Returns a cluster's log likelihood, and writes the posterior of its z. */
  private double integrate(
      int cluster, double[] at, double[] odds, double[] ratios, double[] posterior) {
    int from = units.start()[cluster];
    int to = units.start()[cluster + 1];
    double linear = 0;
    int treated = 0;
    for (int j = from; j < to; j++) {
      if (units.complete()[j] && units.treated()[j] == 1) {
        linear += Matrices.dot(regressors.rows[j], 0, at, 0, width);
        treated++;
      }
    }
    for (int q = 0; q < ratios.length; q++) {
      double log = rule.logWeights()[q] + linear + treated * at[width] * rule.nodes()[q];
      // One logarithm serves many units.
      double product = 1;
      for (int j = from; j < to; j++) {
        product *= units.complete()[j] ? 1 + odds[j] * ratios[q] : 1;
        if (product > 1e150) {
          log -= Math.log(product);
          product = 1;
        }
      }
      posterior[q] = log - Math.log(product);
    }
    return Quadrature.normalise(posterior);
  }

  /**
   * Sets the scores and the information, and returns the log likelihood. By Louis's identity the
   * information is the posterior mean of that given z, less the posterior variance of the score.
   */
  private double differentiate() {
    scores = new DMatrixRMaj(units.sources(), width + 1);
    information = new DMatrixRMaj(width + 1, width + 1);
    double[] odds = odds(parameters);
    double[] ratios = rule.oddsRatios(parameters[width]);
    double[] posterior = new double[ratios.length];
    double[][] curvatures = new double[3][units.count()];
    double total = 0;
    for (int i = 0; i < units.clusters(); i++) {
      total += integrate(i, parameters, odds, ratios, posterior);
      double[] score = new double[width + 1];
      for (int q = 0; q < ratios.length; q++) {
        if (posterior[q] > NEGLIGIBLE) {
          double[] given =
              scoreGiven(i, rule.nodes()[q], ratios[q], odds, posterior[q], curvatures);
          Vectors.add(posterior[q], given, score);
          Vectors.addOuter(-posterior[q], given, given, information);
        }
      }
      Vectors.addOuter(1, score, score, information);
      System.arraycopy(score, 0, scores.data, i * score.length, score.length);
    }
    for (int j = 0; j < odds.length; j++) {
      double[] row = regressors.rows[j];
      Vectors.addOuter(curvatures[0][j], row, row, information);
      for (int k = 0; k < width; k++) {
        information.add(k, width, curvatures[1][j] * row[k]);
        information.add(width, k, curvatures[1][j] * row[k]);
      }
      information.add(width, width, curvatures[2][j]);
    }
    return total;
  }

  /** Returns the score at one z, and adds weight x e (1 - e) x (1, z, z^2) to the curvatures. */
  private double[] scoreGiven(
      int cluster, double z, double ratio, double[] odds, double weight, double[][] curvatures) {
    double[] score = new double[width + 1];
    for (int j = units.start()[cluster]; j < units.start()[cluster + 1]; j++) {
      if (units.complete()[j]) {
        double untreated = 1 / (1 + odds[j] * ratio);
        double residual = units.treated()[j] - 1 + untreated;
        double[] row = regressors.rows[j];
        for (int k = 0; k < width; k++) {
          score[k] += residual * row[k];
        }
        double curvature = weight * untreated * (1 - untreated);
        curvatures[0][j] += curvature;
        curvatures[1][j] += curvature * z;
        curvatures[2][j] += curvature * z * z;
      }
    }
    score[width] = score[0] * z;
    return score;
  }
}
