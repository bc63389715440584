package org.rankwise.panel.bayes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;

/** The Gaussian draws: factors with the period effects, loadings, and slopes. */
final class MeanBlocks {
  private final PanelState state;
  private final Series series;
  private final int rank;
  private final NormalStep ofPeriod;
  private final NormalStep ofUnit;
  private final NormalStep ofSlopes;
  private final double[][] properFactors;
  private final double[][] covariateRows;
  private final int[] treated;
  private final double[] weighted;

  /** By column and then unit: first the loadings' scores, and then their changes. */
  private final double[][] moves;

  MeanBlocks(PanelState state) {
    this.state = state;
    series = state.series;
    rank = state.columns - 1;
    ofPeriod = new NormalStep(state.columns);
    ofUnit = new NormalStep(rank);
    ofSlopes = new NormalStep(state.slopes.length);
    properFactors = Arrays.copyOfRange(state.factors, 1, state.columns);
    covariateRows = new double[state.slopes.length][];
    treated = IntStream.range(0, series.units).filter(i -> series.everTreated[i]).toArray();
    weighted = new double[series.units];
    moves = new double[rank][series.units];
  }

  /** A factor's prior is the noise's own law, so its innovations are independent over time. */
  void factors(Rng rng) {
    ofPeriod.clear();
    int count = 0;
    for (int t = series.periods - 1; t > 0; t--) {
      for (; count < series.active[t]; count++) {
        ofPeriod.absorb(state.loadings, count, state.unit.values[count]);
      }
      ofPeriod.begin(state.weight(t));
      weighResiduals(t);
      for (int k = 0; k < state.columns; k++) {
        ofPeriod.set(
            k,
            Matrices.dot(weighted, 0, state.loadings[k], 0, count),
            state.factors[k][t],
            k == 0 ? flatPrecision() : state.filter.precision[t]);
      }
      ofPeriod.draw(rng);
      for (int k = 0; k < state.columns; k++) {
        state.factors[k][t] += ofPeriod.change[k];
        PanelState.subtract(ofPeriod.change[k], state.loadings[k], state.residual[t], count);
      }
    }
  }

  void loadings(Rng rng) {
    if (rank == 0) {
      return;
    }
    for (int k = 0; k < rank; k++) {
      Arrays.fill(moves[k], 0);
      for (int t = 1; t < series.periods; t++) {
        PanelState.subtract(
            -state.weight(t) * properFactors[k][t], state.residual[t], moves[k], series.active[t]);
      }
    }
    ofUnit.clear();
    int t = 1;
    for (int i = series.units - 1; i >= 0; i--) {
      for (; t < series.length[i]; t++) {
        ofUnit.absorb(properFactors, t, state.weight(t));
      }
      ofUnit.begin(state.unit.values[i]);
      for (int k = 1; k <= rank; k++) {
        double offset = state.loadings[k][i] - (series.everTreated[i] ? state.treatedMean[k] : 0);
        ofUnit.set(k - 1, state.unit.values[i] * moves[k - 1][i], offset, columnPrecision(k));
      }
      ofUnit.draw(rng);
      for (int k = 0; k < rank; k++) {
        moves[k][i] = ofUnit.change[k];
      }
    }
    moveLoadings();
  }

  /** Draws the treated units' mean loading, first carrying their loadings along and then not. */
  void treatedMean(Rng rng) {
    if (rank == 0) {
      return;
    }
    ofUnit.clear();
    Arrays.fill(ofUnit.change, 0);
    for (int t = 1; t < series.periods; t++) {
      double weight = 0;
      double sum = 0;
      for (int n = 0; n < treated.length && t < series.length[treated[n]]; n++) {
        weight += state.unit.values[treated[n]];
        sum += state.unit.values[treated[n]] * state.residual[t][treated[n]];
      }
      ofUnit.absorb(properFactors, t, state.weight(t) * weight);
      for (int k = 0; k < rank; k++) {
        ofUnit.change[k] += state.weight(t) * sum * properFactors[k][t];
      }
    }
    ofUnit.begin(1);
    for (int k = 1; k <= rank; k++) {
      ofUnit.set(k - 1, ofUnit.change[k - 1], state.treatedMean[k], columnPrecision(k));
    }
    ofUnit.draw(rng);
    for (int k = 0; k < rank; k++) {
      Arrays.fill(moves[k], 0);
      for (int i : treated) {
        moves[k][i] = ofUnit.change[k];
      }
    }
    moveLoadings();
    for (int k = 1; k <= rank; k++) {
      double sum = 0;
      for (int i : treated) {
        sum += state.loadings[k][i];
      }
      double count = treated.length + 1;
      state.treatedMean[k] = sum / count + state.columnSd(k) * rng.normal() / Math.sqrt(count);
    }
  }

  void slopes(Rng rng) {
    if (covariateRows.length == 0) {
      return;
    }
    ofSlopes.clear();
    Arrays.fill(ofSlopes.change, 0);
    for (int t = 1; t < series.periods; t++) {
      weighResiduals(t);
      for (int j = 0; j < covariateRows.length; j++) {
        covariateRows[j] = state.covariateInnovations[j][t];
        ofSlopes.change[j] += Matrices.dot(weighted, 0, covariateRows[j], 0, series.active[t]);
      }
      for (int i = 0; i < series.active[t]; i++) {
        ofSlopes.absorb(covariateRows, i, state.weight(t) * state.unit.values[i]);
      }
    }
    ofSlopes.begin(1);
    for (int j = 0; j < covariateRows.length; j++) {
      ofSlopes.set(j, ofSlopes.change[j], state.slopes[j], flatPrecision());
    }
    ofSlopes.draw(rng);
    for (int j = 0; j < covariateRows.length; j++) {
      state.slopes[j] += ofSlopes.change[j];
      for (int t = 0; t < series.periods; t++) {
        PanelState.subtract(
            ofSlopes.change[j],
            state.covariateInnovations[j][t],
            state.residual[t],
            series.active[t]);
      }
    }
  }

  private void weighResiduals(int t) {
    double weight = state.weight(t);
    double[] residual = state.residual[t];
    for (int i = 0; i < series.active[t]; i++) {
      weighted[i] = weight * state.unit.values[i] * residual[i];
    }
  }

  private void moveLoadings() {
    for (int k = 0; k < rank; k++) {
      PanelState.subtract(-1, moves[k], state.loadings[k + 1], series.units);
      for (int t = 1; t < series.periods; t++) {
        PanelState.subtract(properFactors[k][t], moves[k], state.residual[t], series.active[t]);
      }
    }
  }

  private double columnPrecision(int k) {
    return Math.exp(-2 * state.scales.logs[k - 1]);
  }

  private double flatPrecision() {
    return 1 / (state.priors.flatSd() * state.priors.flatSd());
  }
}
