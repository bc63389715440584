package org.rankwise.examples.simulation;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.CombinationSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;

/** Random matrices for simulation designs. */
public final class Simulate {
  private Simulate() {}

  /** Draws independent entries from a sampler. */
  public static DMatrixRMaj entries(int rows, int columns, ContinuousSampler law) {
    return DMatrixRMaj.wrap(rows, columns, law.samples((long) rows * columns).toArray());
  }

  /** Draws independent N(0, 1) entries. */
  public static DMatrixRMaj normals(int rows, int columns, UniformRandomProvider random) {
    return entries(rows, columns, ZigguratSampler.NormalizedGaussian.of(random));
  }

  /** Draws independent N(mean, sd^2) entries. */
  public static DMatrixRMaj normals(
      int rows, int columns, double mean, double sd, UniformRandomProvider random) {
    DMatrixRMaj matrix = normals(rows, columns, random);
    Arrays.setAll(matrix.data, k -> mean + sd * matrix.data[k]);
    return matrix;
  }

  /** Draws rows of N(0, 1) entries in which every pair has one correlation, from 0 to 1. */
  public static DMatrixRMaj equicorrelated(
      int rows, int columns, double correlation, UniformRandomProvider random) {
    DMatrixRMaj matrix = normals(rows, columns, random);
    double[] common = normals(rows, 1, random).data;
    Arrays.setAll(
        matrix.data,
        k ->
            Math.sqrt(1 - correlation) * matrix.data[k]
                + Math.sqrt(correlation) * common[k / columns]);
    return matrix;
  }

  /** Draws combinations of a matrix's rows with N(0, 1) weights, which keeps its rank. */
  public static DMatrixRMaj mixtures(int rows, DMatrixRMaj factors, UniformRandomProvider random) {
    return CommonOps_DDRM.mult(normals(rows, factors.numRows, random), factors, null);
  }

  /** Draws Q V', where Q has {@code rank} orthonormal columns and V has N(0, 1) entries. */
  public static DMatrixRMaj lowRank(int rows, int columns, int rank, UniformRandomProvider random) {
    return CommonOps_DDRM.multTransB(
        orthonormal(rows, rank, random), normals(columns, rank, random), null);
  }

  /** Draws orthonormal columns that span a uniformly random subspace. */
  public static DMatrixRMaj orthonormal(int rows, int columns, UniformRandomProvider random) {
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr(rows, columns);
    qr.decompose(normals(rows, columns, random));
    return qr.getQ(null, true);
  }

  /** Draws U V', where both have {@code rank} columns of N(0, scale) entries. */
  public static DMatrixRMaj factorProduct(
      int rows, int columns, int rank, double scale, UniformRandomProvider random) {
    DMatrixRMaj product =
        CommonOps_DDRM.multTransB(
            normals(rows, rank, random), normals(columns, rank, random), null);
    CommonOps_DDRM.scale(scale, product);
    return product;
  }

  /** Returns a copy with NaN in exactly this share of the cells, rounded, chosen at random. */
  public static DMatrixRMaj holes(DMatrixRMaj full, double share, UniformRandomProvider random) {
    DMatrixRMaj holed = full.copy();
    int cells = full.getNumElements();
    for (int cell :
        new CombinationSampler(random, cells, (int) Math.round(share * cells)).sample()) {
      holed.data[cell] = Double.NaN;
    }
    return holed;
  }
}
