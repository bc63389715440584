package org.rankwise.spillover.equations;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;

/**
 * The moments m = sum c (R / pi - 1) h at one tilt, where c is one over the cluster's size and 1 /
 * pi - 1 = exp(level_A + tilt'x). Each arm's level solves the equation for h = 1 within it, so m
 * compares the incomplete units' instruments with those of the tilted complete units.
 */
final class TiltMoments {
  final double[] tilt;
  final double[] levels = new double[2];

  /** The sum of c over each arm's incomplete units. */
  final double[] missing = new double[2];

  /** Each complete unit's odds of being incomplete, 1 / pi - 1. */
  final double[] odds;

  /** The tilted means of the confounders, by arm. */
  final double[][] meanX;

  final double[] moments;
  private final double[][] meanH;
  private final Data data;

  /** The standardised confounders x, the instruments h and the weights c. */
  record Data(Units units, double[][] x, double[][] h, double[] c) {}

  TiltMoments(Data data, double[] tilt) {
    this.data = data;
    this.tilt = tilt;
    int[] arm = data.units.treated();
    odds = new double[arm.length];
    moments = new double[data.h[0].length];
    meanH = new double[2][moments.length];
    meanX = new double[2][tilt.length];
    double[] total = new double[2];
    for (int j = 0; j < arm.length; j++) {
      if (data.units.complete()[j]) {
        odds[j] = Math.exp(Matrices.dot(tilt, data.x[j]));
        total[arm[j]] += data.c[j] * odds[j];
      } else {
        missing[arm[j]] += data.c[j];
        Vectors.add(-data.c[j], data.h[j], moments);
      }
    }
    for (int j = 0; j < arm.length; j++) {
      double share = data.c[j] * odds[j] / total[arm[j]];
      Vectors.add(share, data.h[j], meanH[arm[j]]);
      Vectors.add(share, data.x[j], meanX[arm[j]]);
      odds[j] *= missing[arm[j]] / total[arm[j]];
    }
    for (int a = 0; a < 2; a++) {
      levels[a] = Math.log(missing[a] / total[a]);
      Vectors.add(missing[a], meanH[a], moments);
    }
  }

  /** Returns the derivative of the moments in the tilt. */
  DMatrixRMaj jacobian() {
    DMatrixRMaj jacobian = new DMatrixRMaj(moments.length, tilt.length);
    double[] h = new double[moments.length];
    for (int j = 0; j < odds.length; j++) {
      Vectors.addOuter(data.c[j] * odds[j], centred(j, h), data.x[j], jacobian);
    }
    return jacobian;
  }

  /** Returns their covariance under the model, in which R / pi - 1 has the odds as variance. */
  DMatrixRMaj covariance() {
    DMatrixRMaj covariance = new DMatrixRMaj(moments.length, moments.length);
    double[] h = new double[moments.length];
    for (int j = 0; j < odds.length; j++) {
      centred(j, h);
      Vectors.addOuter(data.c[j] * data.c[j] * odds[j] * (1 + odds[j]), h, h, covariance);
    }
    return covariance;
  }

  /** Returns each cluster's part of the moments, as a row. */
  DMatrixRMaj byCluster() {
    Units units = data.units;
    DMatrixRMaj parts = new DMatrixRMaj(units.sources(), moments.length);
    double[] h = new double[moments.length];
    for (int i = 0; i < units.clusters(); i++) {
      for (int j = units.start()[i]; j < units.start()[i + 1]; j++) {
        centred(j, h);
        for (int l = 0; l < h.length; l++) {
          parts.add(i, l, excess(j) * h[l]);
        }
      }
    }
    return parts;
  }

  /** Returns c (R / pi - 1). */
  double excess(int unit) {
    return data.c[unit] * (data.units.complete()[unit] ? odds[unit] : -1);
  }

  private double[] centred(int unit, double[] into) {
    double[] mean = meanH[data.units.treated()[unit]];
    for (int l = 0; l < into.length; l++) {
      into[l] = data.h[unit][l] - mean[l];
    }
    return into;
  }
}
