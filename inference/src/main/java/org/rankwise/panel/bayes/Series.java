package org.rankwise.panel.bayes;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.panel.counterfactual.Observations;
import org.rankwise.panel.counterfactual.Tangent;

/**
 * The untreated outcomes as the sampler sees them: less their two-way fit, in units of a typical
 * change, by period and then unit. Each unit's series ends at its last untreated outcome, and the
 * longest come first, so the units that are active in a period are a prefix.
 */
final class Series {
  /** Variation below this share of the outcome's size is rounding error. */
  private static final double ROUNDING = 1e-8;

  final Observations data;
  final int units;
  final int periods;
  final int[] original;
  final int[] length;
  final int[] active;
  final boolean[] everTreated;

  /** NaN marks a cell without an untreated outcome; within a series, that is a hole. */
  final double[][] outcome;

  final int[] withHoles;
  final double[][][] covariates;
  final double[] covariateScales;
  final DMatrixRMaj centre;
  final double scale;

  Series(Observations data) {
    this.data = data;
    units = data.units();
    periods = data.periods();
    BitSet controls = data.controls();
    IntUnaryOperator end = i -> controls.get(data.cell(i, 0), data.cell(i + 1, 0)).length();
    original =
        IntStream.range(0, units)
            .boxed()
            .sorted(Comparator.comparingInt(i -> -end.applyAsInt(i)))
            .mapToInt(Integer::intValue)
            .toArray();
    length = Arrays.stream(original).map(end).toArray();
    active = new int[periods];
    Arrays.setAll(active, t -> (int) Arrays.stream(length).filter(own -> own > t).count());
    everTreated = new boolean[units];
    for (int i = 0; i < units; i++) {
      everTreated[i] = data.adoption(original[i]) >= 0;
    }
    Tangent twoWay = Tangent.twoWay(data);
    centre = twoWay.fit(data.outcome());
    DMatrixRMaj rest = CommonOps_DDRM.subtract(data.outcome(), centre, null);
    double size = CommonOps_DDRM.elementMaxAbs(centre);
    scale = Math.max(typicalChange(rest, controls), ROUNDING * (size > 0 ? size : 1));
    outcome = arranged(cell -> controls.get(cell) ? rest.data[cell] / scale : Double.NaN);
    withHoles =
        IntStream.range(0, units)
            .filter(i -> IntStream.range(0, length[i]).anyMatch(t -> Double.isNaN(outcome[t][i])))
            .toArray();
    covariates = new double[data.covariates().size()][][];
    covariateScales = new double[covariates.length];
    for (int j = 0; j < covariates.length; j++) {
      DMatrixRMaj within = twoWay.residual(data.covariates().get(j));
      double spread = typicalChange(within, controls);
      covariateScales[j] = spread;
      covariates[j] =
          arranged(cell -> Double.isNaN(within.data[cell]) ? 0 : within.data[cell] / spread);
    }
  }

  /** Returns the root mean square change between a unit's successive untreated cells. */
  private double typicalChange(DMatrixRMaj values, BitSet controls) {
    int[] cells = controls.stream().toArray();
    return Math.sqrt(
        IntStream.range(1, cells.length)
            .filter(n -> cells[n] / periods == cells[n - 1] / periods)
            .mapToDouble(n -> Math.pow(values.data[cells[n]] - values.data[cells[n - 1]], 2))
            .average()
            .orElse(0));
  }

  private double[][] arranged(IntToDoubleFunction ofCell) {
    double[][] values = new double[periods][units];
    for (int t = 0; t < periods; t++) {
      for (int i = 0; i < units; i++) {
        values[t][i] = ofCell.applyAsDouble(data.cell(original[i], t));
      }
    }
    return values;
  }
}
