package org.rankwise.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.ejml.data.DMatrixRMaj;

/**
 * Reused off-heap copies of one call's operands. Passing Java arrays instead costs an allocation,
 * its page faults and two copies each, which for tall thin matrices is more than the arithmetic.
 */
final class NativeBuffers implements AutoCloseable {
  /** Larger operands are rare and do enough arithmetic to hide the cost of passing an array. */
  static final int MAX_VALUES = 1 << 22;

  private static final Deque<NativeBuffers> IDLE = new ConcurrentLinkedDeque<>();

  private final DoubleBuffer[] slots = {allocate(0), allocate(0), allocate(0)};

  static NativeBuffers borrow() {
    NativeBuffers idle = IDLE.pollFirst();
    return idle == null ? new NativeBuffers() : idle;
  }

  /** Returns a slot holding a copy of the matrix. */
  DoubleBuffer copyOf(int slot, DMatrixRMaj matrix) {
    if (slots[slot].capacity() < matrix.getNumElements()) {
      slots[slot] = allocate(2 * Integer.highestOneBit(matrix.getNumElements()));
    }
    return slots[slot].put(0, matrix.data, 0, matrix.getNumElements());
  }

  @Override
  public void close() {
    IDLE.addFirst(this);
  }

  private static DoubleBuffer allocate(int values) {
    // Aligned to a cache line, so that results cannot depend on where a buffer happens to lie.
    return ByteBuffer.allocateDirect(Double.BYTES * values + 128)
        .alignedSlice(64)
        .order(ByteOrder.nativeOrder())
        .asDoubleBuffer();
  }
}
