package org.rankwise.input.tables;

import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.input.formats.Limits;
import org.rankwise.input.formats.Remarks;
import org.rankwise.output.memory.Heap;

/** Holds cells while a file is read, and refuses the file once they outgrow the heap. */
final class Triples {
  private static final int CELLS_BETWEEN_CHECKS = 1 << 11;

  /** A cell takes 16 bytes in the table's builder and 16 more while that sorts it. */
  private static final int BYTES_PER_CELL = 32;

  private static final int BYTES_PER_NAME = 120;

  private final Remarks remarks;
  private final TableBuilder builder = Table.builder();
  private final boolean unlistedAreZero;
  private final LongStream.Builder listedKeys = LongStream.builder();
  private int size;

  Triples(Remarks remarks) {
    this(remarks, false);
  }

  Triples(Remarks remarks, boolean unlistedAreZero) {
    this.remarks = remarks;
    this.unlistedAreZero = unlistedAreZero;
  }

  /** Refuses a table that is beyond the limits or the heap, before it takes the memory. */
  static void requireRoom(Remarks remarks, double names, double cells) {
    if (cells > Limits.CELLS || names > Limits.ROWS) {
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
    if (++size % CELLS_BETWEEN_CHECKS == 0) {
      // There are at least as many names as the place of this cell shows.
      requireRoom(remarks, (double) row + column, size);
    }
    builder.add(row, column, value);
    if (unlistedAreZero) {
      listedKeys.add(key(row, column));
    }
  }

  /** Returns the builder, now with its names and with any zeros that the file left out. */
  TableBuilder named(List<String> rows, List<String> columns) {
    long area = (long) rows.size() * columns.size();
    requireRoom(
        remarks, (double) rows.size() + columns.size(), unlistedAreZero ? (double) area : size);
    builder.names(rows, columns);
    if (unlistedAreZero) {
      BitSet listed = new BitSet();
      listedKeys
          .build()
          .forEach(key -> listed.set((int) (key >>> 32) * columns.size() + (int) key));
      for (int cell = listed.nextClearBit(0); cell < area; cell = listed.nextClearBit(cell + 1)) {
        builder.add(cell / columns.size(), cell % columns.size(), 0);
      }
    }
    return builder;
  }
}
