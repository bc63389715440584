package org.rankwise.spillover.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Lazy;
import org.rankwise.core.linalg.Matrices;

/**
 * The propensity given only own confounders: D_j is the integral over z of p(A_j, R = 1 | x_j, z)
 * times pbar(A_k | z) for every other member k. With odds e of treatment and o_a of missingness,
 * the cells (A, R) = (0, 1), (0, 0), (1, 1), (1, 0) stand as 1, o_0, e, e o_1. And pbar(a | z) is
 * the mean of p(a | x, z) over the complete units, weighted by 1 / pi.
 */
final class JointPropensity implements Propensity {
  private static final double STEP = 1e-6;

  private final Units units;
  private final TreatmentModel treatment;
  private final @Nullable Tilt tilt;
  private final double[] tiltParameters;
  private final Point fitted;
  private final Lazy<Derivatives> derivatives = new Lazy<>(this::differentiate);

  /**
   * What every influence needs.
   *
   * @param slopes of each unit's log D, one array a parameter
   * @param parameters the influence of each parameter, as a column
   * @param pbar the influence of pbar(1 | z) at each node with the parameters held, as a column
   */
  private record Derivatives(List<double[]> slopes, DMatrixRMaj parameters, DMatrixRMaj pbar) {}

  JointPropensity(Units units, TreatmentModel treatment, @Nullable Tilt tilt) {
    this.units = units;
    this.treatment = treatment;
    this.tilt = tilt;
    tiltParameters = tilt == null ? new double[0] : tilt.parameters();
    fitted = new Point(treatment.parameters(), tiltParameters);
  }

  @Override
  public double[] logs() {
    return fitted.logs;
  }

  @Override
  public double[] influence(double[] sensitivities) {
    Derivatives known = derivatives.get();
    double[] gradient =
        known.slopes.stream().mapToDouble(slope -> Matrices.dot(slope, sensitivities)).toArray();
    return Vectors.moved(
        Matrices.timesVector(known.parameters, gradient),
        1,
        Matrices.timesVector(known.pbar, fitted.gradientInPbar(sensitivities)));
  }

  private Derivatives differentiate() {
    int first = treatment.parameters().length;
    List<double[]> slopes = new ArrayList<>();
    for (int k = 0; k < first + tiltParameters.length; k++) {
      double[] ofTreatment = treatment.parameters().clone();
      double[] ofTilt = tiltParameters.clone();
      if (k < first) {
        ofTreatment[k] += STEP;
      } else {
        ofTilt[k - first] += STEP;
      }
      double[] slope = new Point(ofTreatment, ofTilt).logs;
      Arrays.setAll(slope, j -> (slope[j] - fitted.logs[j]) / STEP);
      slopes.add(slope);
    }
    return new Derivatives(
        slopes,
        tilt == null
            ? treatment.influence()
            : Matrices.beside(units.sources(), List.of(treatment.influence(), tilt.influence())),
        fitted.pbarInfluence());
  }

  /** The propensities at one value of the parameters. */
  private final class Point {
    final double[] logs = new double[units.count()];
    private final double[] odds;
    private final double[] ratios;
    private final double[][] missingOdds;
    private final double[][] pbar;
    private double totalWeight;

    Point(double[] ofTreatment, double[] ofTilt) {
      odds = treatment.odds(ofTreatment);
      ratios = treatment.rule().oddsRatios(ofTreatment[ofTreatment.length - 1]);
      missingOdds = tilt == null ? new double[2][odds.length] : tilt.odds(ofTilt);
      pbar = new double[2][ratios.length];
      for (int j = 0; j < odds.length; j++) {
        double weight = weight(j);
        double untreated = 1 + missingOdds[0][j];
        double treated = odds[j] * (1 + missingOdds[1][j]);
        totalWeight += weight;
        for (int q = 0; q < ratios.length; q++) {
          double scale = weight / (untreated + treated * ratios[q]);
          pbar[0][q] += scale * untreated;
          pbar[1][q] += scale * treated * ratios[q];
        }
      }
      for (double[] ofArm : pbar) {
        Arrays.setAll(ofArm, q -> ofArm[q] / totalWeight);
      }
      double[][] others = new double[2][ratios.length];
      double[] terms = new double[ratios.length];
      for (int i = 0; i < units.clusters(); i++) {
        double logScale = others(i, others);
        for (int j = units.start()[i]; j < units.start()[i + 1]; j++) {
          logs[j] = units.complete()[j] ? logScale + Math.log(integrand(j, others, terms)) : 0;
        }
      }
    }

    /** Returns R / pi. */
    private double weight(int unit) {
      return units.complete()[unit] ? 1 + missingOdds[units.treated()[unit]][unit] : 0;
    }

    /** Writes all that the integrand owes to the cluster, by own arm; returns its log scale. */
    private double others(int cluster, double[][] into) {
      int treated = units.treatedIn(cluster);
      for (int q = 0; q < ratios.length; q++) {
        into[0][q] =
            treatment.rule().logWeights()[q]
                + treated * Math.log(pbar[1][q])
                + (units.size(cluster) - treated) * Math.log(pbar[0][q]);
      }
      double logScale = Quadrature.normalise(into[0]);
      for (int q = 0; q < ratios.length; q++) {
        into[1][q] = into[0][q] * ratios[q] / pbar[1][q];
        into[0][q] /= pbar[0][q];
      }
      return logScale;
    }

    /** Writes a unit's scaled integrand at each node, and returns the sum. */
    private double integrand(int unit, double[][] others, double[] into) {
      int arm = units.treated()[unit];
      double own = arm == 1 ? odds[unit] : 1;
      double untreated = 1 + missingOdds[0][unit];
      double treated = odds[unit] * (1 + missingOdds[1][unit]);
      double sum = 0;
      for (int q = 0; q < into.length; q++) {
        into[q] = others[arm][q] * own / (untreated + treated * ratios[q]);
        sum += into[q];
      }
      return sum;
    }

    double[] gradientInPbar(double[] sensitivities) {
      double[][] byArm = new double[2][ratios.length];
      double[][] others = new double[2][ratios.length];
      double[] terms = new double[ratios.length];
      for (int i = 0; i < units.clusters(); i++) {
        others(i, others);
        int treated = units.treatedIn(i);
        for (int j = units.start()[i]; j < units.start()[i + 1]; j++) {
          if (sensitivities[j] != 0) {
            double scale = sensitivities[j] / integrand(j, others, terms);
            int treatedOthers = treated - units.treated()[j];
            Vectors.add(scale * treatedOthers, terms, byArm[1]);
            Vectors.add(scale * (units.size(i) - 1 - treatedOthers), terms, byArm[0]);
          }
        }
      }
      Arrays.setAll(terms, q -> byArm[1][q] / pbar[1][q] - byArm[0][q] / pbar[0][q]);
      return terms;
    }

    DMatrixRMaj pbarInfluence() {
      DMatrixRMaj influence = new DMatrixRMaj(units.sources(), ratios.length);
      for (int i = 0; i < units.clusters(); i++) {
        for (int j = units.start()[i]; j < units.start()[i + 1]; j++) {
          double share = weight(j) / totalWeight;
          double relative = odds[j] * (1 + missingOdds[1][j]) / (1 + missingOdds[0][j]);
          for (int q = 0; q < ratios.length; q++) {
            influence.data[i * ratios.length + q] +=
                share * (pbar[0][q] - 1 / (1 + relative * ratios[q]));
          }
        }
      }
      return influence;
    }
  }
}
