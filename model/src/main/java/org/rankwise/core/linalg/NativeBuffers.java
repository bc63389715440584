package org.rankwise.core.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.ejml.data.DMatrixRMaj;

/**
 * Reused off-heap copies of one call's operands. Passing Java arrays instead costs an allocation,
 * its page faults and two copies each, which for tall thin matrices is more than the arithmetic.
 */
final class NativeBuffers implements AutoCloseable {
  /** Larger operands are rare and do enough arithmetic to hide the cost of passing an array. */
  static final int MAX_VALUES = 1 << 22;

  private static final List<NativeBuffers> ALL = new CopyOnWriteArrayList<>();

  /** A thread takes the same buffers again if it can, as they are in its own core's cache. */
  private static final ThreadLocal<NativeBuffers> LAST = new ThreadLocal<>();

  private final AtomicBoolean taken = new AtomicBoolean(true);

  private final DoubleBuffer[] slots = {allocate(0), allocate(0), allocate(0)};

  static NativeBuffers borrow() {
    NativeBuffers last = LAST.get();
    if (last == null || !last.take()) {
      last = anyIdle();
      LAST.set(last);
    }
    return last;
  }

  private static NativeBuffers anyIdle() {
    for (NativeBuffers buffers : ALL) {
      if (buffers.take()) {
        return buffers;
      }
    }
    NativeBuffers fresh = new NativeBuffers();
    ALL.add(fresh);
    return fresh;
  }

  private boolean take() {
    return taken.compareAndSet(false, true);
  }

  /** Returns a variance index holding a copy of the matrix. */
  DoubleBuffer copyOf(int varianceIndex, DMatrixRMaj matrix) {
    return copyOf(varianceIndex, matrix, 0, matrix.numRows);
  }

  /** Returns a variance index holding a copy of {@code count} adjacent rows. */
  DoubleBuffer copyOf(int varianceIndex, DMatrixRMaj matrix, int from, int count) {
    int size = count * matrix.numCols;
    if (slots[varianceIndex].capacity() < size) {
      slots[varianceIndex] = allocate(2 * Integer.highestOneBit(size));
    }
    return slots[varianceIndex].put(0, matrix.data, from * matrix.numCols, size);
  }

  @Override
  public void close() {
    taken.set(false);
  }

  private static DoubleBuffer allocate(int values) {
    // Aligned to a cache line, so that results cannot depend on where a buffer happens to lie.
    return ByteBuffer.allocateDirect(Double.BYTES * values + 128)
        .alignedSlice(64)
        .order(ByteOrder.nativeOrder())
        .asDoubleBuffer();
  }
}
