package org.rankwise.core.random;

import java.util.stream.IntStream;
import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.ejml.data.DMatrixRMaj;

/** One random stream, with the variates that the engines draw. Not for sharing between threads. */
public final class Rng implements UniformRandomProvider {
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private final RestorableUniformRandomProvider source;
  private final ZigguratSampler.NormalizedGaussian normal;

  private Rng(long seed) {
    source = RandomSource.XO_SHI_RO_256_PP.create(seed);
    normal = ZigguratSampler.NormalizedGaussian.of(source);
  }

  /**
   * Returns the stream for a seed and a path, such as (replicate, chain). Paths are independent.
   */
  public static Rng stream(long seed, long... path) {
    long key = mix(seed);
    for (long step : path) {
      key = mix(key + GOLDEN_RATIO * (step + 1));
    }
    return new Rng(key);
  }

  /** Draws N(0, 1) from any generator. */
  public static double normal(UniformRandomProvider random) {
    return random instanceof Rng rng
        ? rng.normal()
        : ZigguratSampler.NormalizedGaussian.of(random).sample();
  }

  /** Draws N(0, 1). */
  public double normal() {
    return normal.sample();
  }

  /** Draws Gamma(shape, rate), whose mean is shape / rate, from any generator. */
  public static double gamma(UniformRandomProvider random, double shape, double rate) {
    return AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1).sample() / rate;
  }

  /** Draws a matrix of independent N(0, 1) entries. */
  public DMatrixRMaj normals(int rows, int columns) {
    DMatrixRMaj matrix = new DMatrixRMaj(rows, columns);
    fillNormal(matrix.data);
    return matrix;
  }

  /** Overwrites an array with independent N(0, 1) values. */
  public void fillNormal(double[] values) {
    for (int k = 0; k < values.length; k++) {
      values[k] = normal.sample();
    }
  }

  /** Returns a uniformly random order of 0, ..., count - 1. */
  public int[] permutation(int count) {
    return ArraySampler.shuffle(this, IntStream.range(0, count).toArray());
  }

  /** Returns the stream's position. */
  public byte[] state() {
    return ((RandomProviderDefaultState) source.saveState()).getState();
  }

  /** Moves the stream to a position from {@link #state}. */
  public void restore(byte[] state) {
    source.restoreState(new RandomProviderDefaultState(state));
  }

  @Override
  public long nextLong() {
    return source.nextLong();
  }

  // The SplitMix64 finaliser: neighbouring keys give unrelated seeds.
  private static long mix(long key) {
    long z = (key ^ (key >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
