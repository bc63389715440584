package org.rankwise.examples.effects;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Simulate;

/**
 * A simulated panel from Choi and Kwon: unit noise, and each row seen with a probability that is
 * uniform on (0.3, 0.7).
 *
 * @param truth the matrix to be estimated: the mean, or the effect of treatment
 * @param treated 0 and 1 if the panel has a treatment, in which case it has no holes
 */
public record PanelSample(Table data, DMatrixRMaj truth, Optional<Table> treated) {
  private static final int SERIES_TERMS = 100;

  static PanelSample factor(int rows, int columns, UniformRandomProvider random) {
    DMatrixRMaj loadings = Simulate.normals(rows, 2, Math.sqrt(0.5), 1, random);
    DMatrixRMaj factors = Simulate.normals(columns, 2, Math.sqrt(0.5), 1, random);
    return observed(CommonOps_DDRM.multTransB(loadings, factors, null), random);
  }

  /** M_it = sum_r |U_tr| r^-3 basis(x_i, r), with U ~ N(2, 1). */
  static PanelSample series(int size, DoubleBinaryOperator basis, UniformRandomProvider random) {
    return observed(
        CommonOps_DDRM.multTransB(terms(size, 3, basis, random), sizes(size, 2, random), null),
        random);
  }

  /** The untreated mean is a sine series with U ~ N(0, 1); treatment adds 2 to each |U|. */
  static PanelSample effects(int size, double decay, UniformRandomProvider random) {
    DMatrixRMaj terms = terms(size, decay, (x, r) -> Math.sin(r * x), random);
    DMatrixRMaj outcomes = CommonOps_DDRM.multTransB(terms, sizes(size, 0, random), null);
    CommonOps_DDRM.addEquals(outcomes, Simulate.normals(size, size, random));
    double[] sums = CommonOps_DDRM.sumRows(terms, null).data;
    DMatrixRMaj effects = new DMatrixRMaj(size, size);
    Arrays.setAll(effects.data, cell -> 2 * sums[cell / size]);
    DMatrixRMaj treated = mask(size, size, random);
    Arrays.setAll(
        outcomes.data, cell -> outcomes.data[cell] + treated.data[cell] * effects.data[cell]);
    return new PanelSample(Table.of(outcomes), effects, Optional.of(Table.of(treated)));
  }

  /**
   * Returns with two N(0, 1) factors, premia of 0.5 and loadings N(1, 0.5^2). Every tenth row has
   * this alpha, which the truth's one column holds.
   */
  public static PanelSample returns(
      int rows, int columns, double alpha, UniformRandomProvider random) {
    DMatrixRMaj loadings = Simulate.normals(rows, 2, 1, 0.5, random);
    DMatrixRMaj factors = Simulate.normals(columns, 2, 0.5, 1, random);
    DMatrixRMaj means = CommonOps_DDRM.multTransB(loadings, factors, null);
    DMatrixRMaj alphas = new DMatrixRMaj(rows, 1);
    Arrays.setAll(alphas.data, i -> i % 10 == 0 ? alpha : 0);
    Arrays.setAll(means.data, cell -> means.data[cell] + alphas.data[cell / columns]);
    return new PanelSample(observed(means, random).data, alphas, Optional.empty());
  }

  private static PanelSample observed(DMatrixRMaj truth, UniformRandomProvider random) {
    DMatrixRMaj z = Simulate.normals(truth.numRows, truth.numCols, random);
    DMatrixRMaj seen = mask(truth.numRows, truth.numCols, random);
    Arrays.setAll(
        z.data, cell -> seen.data[cell] == 1 ? truth.data[cell] + z.data[cell] : Double.NaN);
    return new PanelSample(Table.of(z), truth, Optional.empty());
  }

  private static DMatrixRMaj mask(int rows, int columns, UniformRandomProvider random) {
    double[] chances = random.doubles(rows, 0.3, 0.7).toArray();
    DMatrixRMaj mask = new DMatrixRMaj(rows, columns);
    Arrays.setAll(mask.data, cell -> random.nextDouble() < chances[cell / columns] ? 1 : 0);
    return mask;
  }

  private static DMatrixRMaj terms(
      int rows, double decay, DoubleBinaryOperator basis, UniformRandomProvider random) {
    DMatrixRMaj terms = new DMatrixRMaj(rows, SERIES_TERMS);
    for (int i = 0; i < rows; i++) {
      double x = random.nextDouble();
      for (int r = 1; r <= SERIES_TERMS; r++) {
        terms.set(i, r - 1, Math.pow(r, -decay) * basis.applyAsDouble(x, r));
      }
    }
    return terms;
  }

  private static DMatrixRMaj sizes(int columns, double mean, UniformRandomProvider random) {
    DMatrixRMaj sizes = Simulate.normals(columns, SERIES_TERMS, random);
    Arrays.setAll(sizes.data, k -> Math.abs(mean + sizes.data[k]));
    return sizes;
  }
}
