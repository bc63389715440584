package org.rankwise.panel.bayes;

import java.util.Arrays;
import org.rankwise.core.linalg.Matrices;

/**
 * The Kalman filter of the noise m_t + u_t + e_t, where e is white, u is AR(1), and m starts at a
 * flat level (the unit effect) and moves by a drift that is AR(1) too. It maps a series to its
 * innovations and back. The map is lower triangular with a unit diagonal, so a series that ends
 * early just has fewer innovations. The first "innovation" is the level, and has precision zero.
 */
final class NoiseFilter {
  /** log(white / AR variance), log(drift / AR variance), atanh(AR root), logit(drift's root). */
  static final int PARAMETERS = 4;

  private final int[] steps;

  /** Each innovation's precision. Those after the first have a geometric mean of 1. */
  final double[] precision;

  /** By period: how an innovation moves the level, the drift and the AR part. */
  final double[][] gain;

  /** By period, from the one before: drift into level, the drift's decay, the AR part's decay. */
  final double[][] carry;

  private final double[] level;
  private final double[] drift;
  private final double[] cycle;
  private final double[] row;
  private final double[] squares;

  NoiseFilter(int[] steps, int width) {
    this.steps = steps;
    precision = new double[steps.length];
    gain = new double[steps.length][3];
    carry = new double[steps.length][3];
    gain[0][0] = 1;
    level = new double[width];
    drift = new double[width];
    cycle = new double[width];
    row = new double[width];
    squares = new double[width];
  }

  /** Works out the gains. In the covariances, m is the level, d the drift and u the AR part. */
  void set(double[] shape) {
    double white = Math.exp(shape[0]);
    double driftVariance = Math.exp(shape[1]);
    double rho = Math.tanh(shape[2]);
    double phi = 1 / (1 + Math.exp(-shape[3]));
    double uu = 1 / (1 - rho * rho);
    double mm = uu + white;
    double mu = -uu;
    double dd = driftVariance;
    double md = 0;
    double du = 0;
    double logProduct = 0;
    for (int t = 1; t < steps.length; t++) {
      double[] move = carry[t];
      move[0] = 0;
      move[1] = 1;
      move[2] = 1;
      for (int step = 0; step < steps[t]; step++) {
        mm += 2 * md + dd;
        md = phi * (md + dd);
        mu = rho * (mu + du);
        du *= phi * rho;
        dd = phi * phi * dd + (1 - phi * phi) * driftVariance;
        uu = rho * rho * uu + 1;
        move[0] += move[1];
        move[1] *= phi;
        move[2] *= rho;
      }
      double withLevel = mm + mu;
      double withDrift = md + du;
      double withCycle = mu + uu;
      double inverse = 1 / (withLevel + withCycle + white);
      precision[t] = inverse;
      logProduct += Math.log(inverse);
      gain[t][0] = withLevel * inverse;
      gain[t][1] = withDrift * inverse;
      gain[t][2] = withCycle * inverse;
      mm -= withLevel * gain[t][0];
      md -= withLevel * gain[t][1];
      mu -= withLevel * gain[t][2];
      dd -= withDrift * gain[t][1];
      du -= withDrift * gain[t][2];
      uu -= withCycle * gain[t][2];
    }
    double unit = Math.exp(-logProduct / (steps.length - 1));
    for (int t = 1; t < steps.length; t++) {
      precision[t] *= unit;
    }
  }

  /** Writes the innovations of the first {@code active[t]} series of each period. */
  void whiten(double[][] series, int[] active, double[][] innovations) {
    restart();
    for (int t = 0; t < steps.length; t++) {
      innovate(t, series[t], active[t], innovations[t]);
    }
  }

  /** Undoes {@link #whiten}. */
  void colour(double[][] innovations, int[] active, double[][] series) {
    restart();
    for (int t = 0; t < steps.length; t++) {
      for (int i = 0; i < active[t]; i++) {
        series[t][i] = innovations[t][i] + level[i] + cycle[i];
      }
      absorb(t, innovations[t], active[t]);
    }
  }

  /** Returns the sum of innovation^2 x its precision x its series' and its period's weights. */
  double energy(double[][] series, int[] active, double[] ofSeries, double[] ofPeriod) {
    restart();
    Arrays.fill(squares, 0);
    for (int t = 0; t < steps.length; t++) {
      int count = active[t];
      innovate(t, series[t], count, row);
      double weight = precision[t] * ofPeriod[t];
      for (int i = 0; i < count; i++) {
        squares[i] += weight * row[i] * row[i];
      }
    }
    return Matrices.dot(ofSeries, squares);
  }

  /** Returns how much of an innovation in the middle period remains in the last. */
  double persistence() {
    double[] response = gain[(steps.length - 1) / 2].clone();
    for (int t = (steps.length + 1) / 2; t < steps.length; t++) {
      response[0] += carry[t][0] * response[1];
      response[1] *= carry[t][1];
      response[2] *= carry[t][2];
    }
    return response[0] + response[2];
  }

  private void restart() {
    Arrays.fill(level, 0);
    Arrays.fill(drift, 0);
    Arrays.fill(cycle, 0);
  }

  private void innovate(int t, double[] values, int count, double[] innovations) {
    for (int i = 0; i < count; i++) {
      innovations[i] = values[i] - level[i] - cycle[i];
    }
    absorb(t, innovations, count);
  }

  /** Takes in one period's innovations and predicts the next period. */
  private void absorb(int t, double[] innovations, int count) {
    if (t + 1 == steps.length) {
      return;
    }
    double intoLevel = carry[t + 1][0];
    double driftDecay = carry[t + 1][1];
    double cycleDecay = carry[t + 1][2];
    double levelGain = gain[t][0];
    double driftGain = gain[t][1];
    double cycleGain = gain[t][2];
    for (int i = 0; i < count; i++) {
      double innovation = innovations[i];
      double slope = drift[i] + driftGain * innovation;
      level[i] += levelGain * innovation + intoLevel * slope;
      drift[i] = driftDecay * slope;
      cycle[i] = cycleDecay * (cycle[i] + cycleGain * innovation);
    }
  }
}
