package org.rankwise.spillover.equations;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;

/**
 * The model of missingness: a unit's log odds of lacking a confounder are level_A + tilt'x. The
 * tilt minimises m'W m + |tilt - centre|^2 / PRIOR_SD^2 for the {@link TiltMoments} m, with W their
 * inverse covariance. The prior keeps a weakly identified tilt finite, and counts in its variance.
 */
public final class Tilt {
  /** The prior sd of the log odds for one sd of a confounder. */
  public static final double PRIOR_SD = 1.25;

  private static final double PRECISION = 1 / (PRIOR_SD * PRIOR_SD);
  private static final int REWEIGHTINGS = 2;
  private static final int MAX_STEPS = 500;
  private static final double TOLERANCE = 1e-9;

  private final TiltMoments.Data data;
  private final List<Standardised> columns;
  private final double[] centre;

  /** 1 for a tilt that is estimated, and otherwise 0. */
  private final double[] free;

  private TiltMoments at;
  private DMatrixRMaj weight = new DMatrixRMaj(0, 0);
  private boolean converged;

  /**
   * Fits the model to units of which some are incomplete.
   *
   * @param fixed each confounder's tilt in its own units, or NaN to estimate it
   * @param centre the prior's mean, for one sd of each confounder
   */
  public Tilt(Units units, double[] fixed, double[] centre) {
    this.centre = centre;
    columns =
        IntStream.range(0, fixed.length)
            .mapToObj(k -> Matrices.column(units.confounders(), k))
            .map(raw -> Standardised.of(raw, j -> units.complete()[j]))
            .toList();
    double[][] x = new double[units.count()][fixed.length];
    double[] start = new double[fixed.length];
    free = new double[fixed.length];
    for (int k = 0; k < fixed.length; k++) {
      Standardised column = columns.get(k);
      for (int j = 0; j < x.length; j++) {
        x[j][k] = column.values()[j];
      }
      free[k] = Double.isNaN(fixed[k]) && !column.constant() ? 1 : 0;
      start[k] = Double.isNaN(fixed[k]) ? 0 : fixed[k] * column.sd();
    }
    data =
        new TiltMoments.Data(
            units, x, Instruments.of(units), units.spread(i -> 1.0 / units.size(i)));
    at = new TiltMoments(data, start);
    if (!Arrays.stream(at.odds).allMatch(Double::isFinite)) {
      throw new BadInputException(
          "The fixed tilt makes the odds of missingness overflow. It is a change in log odds for one unit of the confounder: give a smaller one.");
    }
    for (int round = 0; round < REWEIGHTINGS; round++) {
      weight = Vectors.inverse(at.covariance());
      converged = descend();
    }
  }

  /** Tells whether the minimum was reached. */
  public boolean converged() {
    return converged;
  }

  /** Returns the sd that the data alone leave to each tilt, for one sd of its confounder. */
  public double[] dataSds() {
    DMatrixRMaj information = information(jacobian());
    // Just enough to give an unidentified tilt a finite sd.
    Matrices.addToDiagonal(information, 1e-4);
    DMatrixRMaj covariance = Vectors.inverse(information);
    return IntStream.range(0, free.length)
        .mapToDouble(k -> free[k] * Math.sqrt(covariance.get(k, k)))
        .toArray();
  }

  /** Returns the p-value of Hansen's test of the spare moments, or 1 if there are none. */
  public double agreement() {
    double spare = at.moments.length - Arrays.stream(free).sum();
    return spare < 1 ? 1 : Gamma.regularizedGammaQ(spare / 2, misfit(at) / 2);
  }

  /** Returns each arm's level and each confounder's tilt, in original units. */
  public Map<String, Linearised> coefficients(List<String> confounders) {
    DMatrixRMaj influence = influence();
    Map<String, Linearised> named = new LinkedHashMap<>();
    Linearised shift = new Linearised(0, new double[influence.numRows]);
    for (int k = 0; k < free.length; k++) {
      Linearised slope =
          new Linearised(at.tilt[k], Matrices.column(influence, 2 + k))
              .times(1 / columns.get(k).sd());
      shift = shift.plus(-columns.get(k).mean(), slope);
      named.put(confounders.get(k), slope);
    }
    for (int a = 0; a < 2; a++) {
      if (at.missing[a] > 0) {
        named.put(
            a == 0 ? "(Untreated)" : "(Treated)",
            shift.plus(1, new Linearised(at.levels[a], Matrices.column(influence, a))));
      }
    }
    return named;
  }

  /** Returns the two levels and then the standardised tilt. */
  double[] parameters() {
    return DoubleStream.concat(Arrays.stream(at.levels), Arrays.stream(at.tilt)).toArray();
  }

  /** Returns each unit's odds of being incomplete, were it in either arm, at some parameters. */
  double[][] odds(double[] parameters) {
    double[][] odds = new double[2][data.x().length];
    double[] scales = {Math.exp(parameters[0]), Math.exp(parameters[1])};
    for (int j = 0; j < data.x().length; j++) {
      double tilted = Math.exp(Matrices.dot(parameters, 2, data.x()[j], 0, free.length));
      odds[0][j] = scales[0] * tilted;
      odds[1][j] = scales[1] * tilted;
    }
    return odds;
  }

  /** Returns the influence of each parameter, as a column. */
  DMatrixRMaj influence() {
    Units units = data.units();
    DMatrixRMaj jacobian = jacobian();
    DMatrixRMaj pulls = Dense.times(at.byCluster(), Dense.times(weight, jacobian));
    for (int k = 0; k < free.length; k++) {
      pulls.set(units.clusters() + k, k, free[k] / PRIOR_SD);
    }
    DMatrixRMaj tilts = Matrices.scaled(Dense.times(pulls, bread(jacobian)), -1);
    DMatrixRMaj levels = new DMatrixRMaj(units.sources(), 2);
    for (int a = 0; a < 2; a++) {
      if (at.missing[a] > 0) {
        int arm = a;
        double[] own = new double[units.count()];
        Arrays.setAll(own, j -> units.treated()[j] == arm ? -at.excess(j) / at.missing[arm] : 0);
        double[] throughTilt = Matrices.timesVector(tilts, at.meanX[a]);
        Matrices.setColumn(levels, a, Vectors.moved(units.sumByCluster(own), -1, throughTilt));
      }
    }
    return Matrices.beside(units.sources(), List.of(levels, tilts));
  }

  /** Returns the mean, among an arm's incomplete units, of a function of the confounders. */
  Linearised meanAmongIncomplete(int arm, double[] values, DMatrixRMaj influence) {
    Units units = data.units();
    double[] shares = new double[values.length];
    for (int j = 0; j < values.length && at.missing[arm] > 0; j++) {
      shares[j] = units.treated()[j] == arm ? data.c()[j] * at.odds[j] / at.missing[arm] : 0;
    }
    double mean = Matrices.dot(shares, values);
    double[] slopes = new double[free.length];
    for (int j = 0; j < values.length; j++) {
      shares[j] *= values[j] - mean;
      Vectors.add(shares[j], data.x()[j], slopes);
    }
    double[] throughTilt =
        Matrices.timesVector(Matrices.columns(influence, 2, free.length), slopes);
    return new Linearised(mean, Vectors.moved(units.sumByCluster(shares), 1, throughTilt));
  }

  /** Takes Gauss-Newton steps, halved until they descend. */
  private boolean descend() {
    for (int step = 0; step < MAX_STEPS; step++) {
      DMatrixRMaj jacobian = jacobian();
      double[] gradient = Matrices.timesVector(Dense.inner(jacobian, weight), at.moments);
      for (int k = 0; k < free.length; k++) {
        gradient[k] += free[k] * PRECISION * (at.tilt[k] - centre[k]);
      }
      double[] direction = Matrices.timesVector(bread(jacobian), gradient);
      double gain = Matrices.dot(direction, gradient);
      if (gain < TOLERANCE * (1 + objective(at))) {
        return true;
      }
      double length = 1;
      TiltMoments next = new TiltMoments(data, Vectors.moved(at.tilt, -length, direction));
      while (!(objective(next) <= objective(at) - 0.5 * length * gain)) {
        length /= 2;
        if (length < TOLERANCE) {
          return false;
        }
        next = new TiltMoments(data, Vectors.moved(at.tilt, -length, direction));
      }
      at = next;
    }
    return false;
  }

  private DMatrixRMaj jacobian() {
    return Matrices.scaleColumns(at.jacobian(), free);
  }

  private DMatrixRMaj information(DMatrixRMaj jacobian) {
    return Dense.inner(jacobian, Dense.times(weight, jacobian));
  }

  private DMatrixRMaj bread(DMatrixRMaj jacobian) {
    DMatrixRMaj information = information(jacobian);
    for (int k = 0; k < free.length; k++) {
      information.add(k, k, free[k] * PRECISION);
    }
    return Vectors.inverse(information);
  }

  private double misfit(TiltMoments point) {
    return Matrices.dot(point.moments, Matrices.timesVector(weight, point.moments));
  }

  private double objective(TiltMoments point) {
    double objective = misfit(point);
    for (int k = 0; k < free.length; k++) {
      objective += free[k] * PRECISION * Math.pow(point.tilt[k] - centre[k], 2);
    }
    return objective;
  }
}
