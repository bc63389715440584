package org.rankwise.mcmc.checkpoint;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.random.Rng;

/**
 * Writes state to a stream or reads it back through the same calls, so the two directions cannot
 * drift apart. Each call takes the current value and returns the value to keep.
 */
public final class Checkpoint {
  private final @Nullable DataInputStream in;
  private final @Nullable DataOutputStream out;

  private Checkpoint(@Nullable DataInputStream in, @Nullable DataOutputStream out) {
    this.in = in;
    this.out = out;
  }

  /** Returns a checkpoint that restores values. */
  public static Checkpoint reading(DataInputStream in) {
    return new Checkpoint(in, null);
  }

  /** Returns a checkpoint that saves values and hands them back unchanged. */
  public static Checkpoint writing(DataOutputStream out) {
    return new Checkpoint(null, out);
  }

  /** Saves or restores bytes of any length. */
  public byte[] bytes(byte[] current) {
    try {
      if (in != null) {
        return in.readNBytes(in.readInt());
      }
      Objects.requireNonNull(out).writeInt(current.length);
      out.write(current);
      return current;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Saves or restores an array of any length. */
  public double[] array(double[] current) {
    if (in == null) {
      ByteBuffer encoded = ByteBuffer.allocate(Double.BYTES * current.length);
      encoded.asDoubleBuffer().put(current);
      bytes(encoded.array());
      return current;
    }
    byte[] encoded = bytes(new byte[0]);
    double[] restored = new double[encoded.length / Double.BYTES];
    ByteBuffer.wrap(encoded).asDoubleBuffer().get(restored);
    return restored;
  }

  /** Saves or restores the contents of an array whose length is fixed. */
  public void inPlace(double[] current) {
    System.arraycopy(array(current), 0, current, 0, current.length);
  }

  /** Saves or restores a number. */
  public double number(double current) {
    return array(new double[] {current})[0];
  }

  /** Saves or restores a count. */
  public int count(int current) {
    try {
      if (in != null) {
        return in.readInt();
      }
      Objects.requireNonNull(out).writeInt(current);
      return current;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Saves or restores any number of counts. */
  public int[] counts(int[] current) {
    return Arrays.stream(array(Arrays.stream(current).asDoubleStream().toArray()))
        .mapToInt(count -> (int) count)
        .toArray();
  }

  /** Saves or restores a matrix of any shape. */
  public DMatrixRMaj matrix(DMatrixRMaj current) {
    return DMatrixRMaj.wrap(count(current.numRows), count(current.numCols), array(current.data));
  }

  /** Saves or restores the position of a random stream. */
  public void stream(Rng rng) {
    rng.restore(bytes(rng.state()));
  }

  /**
   * Saves or restores a list's items in place. When reading, {@code blank} stands in for each item.
   */
  public <T> void list(List<T> items, T blank, UnaryOperator<T> saveOrRestore) {
    int size = count(items.size());
    if (in != null) {
      items.clear();
      items.addAll(Collections.nCopies(size, blank));
    }
    items.replaceAll(saveOrRestore);
  }
}
