package org.rankwise.input;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.grid.Remarks;
import org.rankwise.memory.Heap;

/** Holds cells while a file is read, since a table cannot be started until its names are known. */
final class Triples {
  private static final int MOST_CELLS = 1_000_000_000;
  private static final int CHUNK = 1 << 11;

  /** A cell takes 16 bytes in the table's builder and 16 more while that sorts it. */
  private static final int BYTES_PER_CELL = 32;

  private static final int BYTES_PER_NAME = 120;

  private final Remarks remarks;
  // Two longs a cell: its row and column, then its value's bits.
  private final Deque<long[]> chunks = new ArrayDeque<>();
  private long[] last = new long[0];
  private int filled;
  private int size;

  Triples(Remarks remarks) {
    this.remarks = remarks;
  }

  /** Refuses a table that is beyond the limits or the heap, before it takes the memory. */
  static void requireRoom(Remarks remarks, double names, double cells) {
    if (cells > MOST_CELLS || names > MOST_CELLS) {
      throw remarks.refusal(
          "a table may have at most 1,000,000,000 observed cells, rows and columns.");
    }
    Heap.require(
        remarks.file() + ": reading the table", BYTES_PER_NAME * names + BYTES_PER_CELL * cells);
  }

  static long key(int row, int column) {
    return ((long) row << 32) | column;
  }

  /** Adds a cell; NaN lists it as a hole. */
  void add(int row, int column, double value) {

    if (filled == last.length) {
      requireRoom(remarks, 0, size);
      last = new long[2 * CHUNK];
      chunks.add(last);
      filled = 0;
    }
    last[filled++] = key(row, column);
    last[filled++] = Double.doubleToRawLongBits(value);
    size++;
  }

  /** Moves the cells into a builder, freeing them on the way. */
  TableBuilder drainInto(List<String> rows, List<String> columns, boolean unlistedAreZero) {
    long area = (long) rows.size() * columns.size();
    requireRoom(
        remarks, (double) rows.size() + columns.size(), unlistedAreZero ? (double) area : size);
    TableBuilder builder = Table.builder(rows, columns).expect(unlistedAreZero ? (int) area : size);
    BitSet listed = new BitSet();

    while (!chunks.isEmpty()) {
      long[] chunk = chunks.remove();
      int end = chunks.isEmpty() ? filled : chunk.length;
      for (int at = 0; at < end; at += 2) {
        int row = (int) (chunk[at] >>> 32);
        int column = (int) chunk[at];
        builder.add(row, column, Double.longBitsToDouble(chunk[at + 1]));
        if (unlistedAreZero) {
          listed.set(row * columns.size() + column);
        }
      }
    }
    if (unlistedAreZero) {
      for (int cell = listed.nextClearBit(0); cell < area; cell = listed.nextClearBit(cell + 1)) {
        builder.add(cell / columns.size(), cell % columns.size(), 0);
      }
    }
    return builder;
  }
}
