package org.rankwise.examples.missingness;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Simulate;

/**
 * Ratings from 1 to 5 that are revealed with unequal probabilities, as in Ma and Chen's designs.
 *
 * @param complete the signal plus unit noise, rounded and cut to the scale
 * @param uniform 5% of the complete ratings, chosen at random
 */
record RatingSample(Truth truth, DMatrixRMaj complete, Table observed, Table uniform) {
  private static final int ROWS = 200;
  private static final int COLUMNS = 300;
  private static final int FEATURES = 20;

  /** What stays the same over the replicates, with the radius and lambda that suit it. */
  record Truth(
      DMatrixRMaj signal,
      DMatrixRMaj propensities,
      DMatrixRMaj rowFeatures,
      DMatrixRMaj columnFeatures,
      double radius,
      double lambda) {
    RatingSample simulate(UniformRandomProvider random) {
      DMatrixRMaj complete = Simulate.normals(ROWS, COLUMNS, random);
      Arrays.setAll(complete.data, k -> onScale(Math.rint(complete.data[k] + signal.data[k])));
      DMatrixRMaj seen = complete.copy();
      Arrays.setAll(
          seen.data, k -> random.nextDouble() < propensities.data[k] ? seen.data[k] : Double.NaN);
      return new RatingSample(
          this, complete, Table.of(seen), Table.of(Simulate.holes(complete, 0.95, random)));
    }
  }

  /** Two kinds of viewer and three genres. Its features say nothing. */
  static Truth movieLover() {
    UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
    return new Truth(
        blocks(new double[][] {{5, 1, 3}, {1, 5, 3}}),
        blocks(new double[][] {{0.5, 0.05, 0.25}, {0.05, 0.5, 0.25}}),
        Simulate.normals(ROWS, 1, random),
        Simulate.normals(COLUMNS, 1, random),
        2,
        10);
  }

  /** A signal of rank 20, and propensities that are logistic in unrelated features. */
  static Truth userItem() {
    UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
    DMatrixRMaj signal =
        CommonOps_DDRM.multTransB(
            Simulate.entries(ROWS, FEATURES, random::nextDouble),
            Simulate.entries(COLUMNS, FEATURES, random::nextDouble),
            null);
    double least = CommonOps_DDRM.elementMin(signal);
    double range = CommonOps_DDRM.elementMax(signal) - least;
    Arrays.setAll(signal.data, k -> Math.rint(1 + 4 * (signal.data[k] - least) / range));
    DMatrixRMaj users = Simulate.normals(ROWS, FEATURES, random);
    DMatrixRMaj items = Simulate.normals(COLUMNS, FEATURES, random);
    double[] byUser =
        CommonOps_DDRM.mult(users, Simulate.entries(FEATURES, 1, random::nextDouble), null).data;
    double[] byItem =
        CommonOps_DDRM.mult(items, Simulate.entries(FEATURES, 1, random::nextDouble), null).data;
    DMatrixRMaj propensities = signal.createLike();
    // The features have an sd of 1 / 8.
    Arrays.setAll(
        propensities.data,
        k -> 1 / (1 + Math.exp(-(byUser[k / COLUMNS] + byItem[k % COLUMNS]) / 8)));
    return new Truth(signal, propensities, users, items, 0.5, 20);
  }

  static double onScale(double rating) {
    return Math.max(1, Math.min(5, rating));
  }

  static double observedMean(Table ratings) {
    return Arrays.stream(ratings.toMatrix().data).filter(Double::isFinite).average().orElseThrow();
  }

  private static DMatrixRMaj blocks(double[][] values) {
    DMatrixRMaj matrix = new DMatrixRMaj(ROWS, COLUMNS);
    Arrays.setAll(matrix.data, k -> values[k / COLUMNS / 100][k % COLUMNS / 100]);
    return matrix;
  }
}
