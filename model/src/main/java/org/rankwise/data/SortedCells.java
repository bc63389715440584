package org.rankwise.data;

import java.util.stream.IntStream;
import org.rankwise.random.Parallel;

/**
 * Cells in compressed rows: row i owns positions rowStart[i] to rowStart[i + 1], sorted by column.
 */
record SortedCells(int[] rowStart, int[] column, double[] value) {
  /** Bands of about this many cells are sorted within the processor's cache. */
  private static final int BAND_CELLS = 1 << 16;

  /** Sorts the first {@code size} triples. Repeats of a cell keep their order. */
  static SortedCells of(int rows, int columns, int size, int[] row, int[] column, double[] value) {
    SortedCells sorted =
        new SortedCells(starts(row, 0, size, rows), new int[size], new double[size]);
    // Each band passes over all column numbers, so it should hold at least that many cells.
    long bandRows = Math.max(1, (long) rows * Math.max(BAND_CELLS, columns) / Math.max(size, 1));
    int shift = Math.min(30, 63 - Long.numberOfLeadingZeros(bandRows));
    int[] next =
        IntStream.rangeClosed(0, (rows - 1) >> shift)
            .map(band -> sorted.rowStart[band << shift])
            .toArray();
    int[] bandStart = next.clone();
    int[] dealtRow = new int[size];
    for (int at = 0; at < size; at++) {
      int to = next[row[at] >> shift]++;
      dealtRow[to] = row[at];
      sorted.column[to] = column[at];
      sorted.value[to] = value[at];
    }
    int[] nextInRow = sorted.rowStart.clone();
    Parallel.forEach(
        next.length,
        size > 16 * BAND_CELLS ? Parallel.defaultThreads() : 1,
        band -> sorted.sortBand(bandStart[band], next[band], columns, dealtRow, nextInRow));
    return sorted;
  }

  /** Two stable counting sorts, by column and then by row. */
  private void sortBand(int from, int to, int columns, int[] row, int[] nextInRow) {
    int[] next = starts(column, from, to, columns);
    int[] rowByColumn = new int[to - from];
    double[] valueByColumn = new double[to - from];
    for (int at = from; at < to; at++) {
      int place = next[column[at]]++;
      rowByColumn[place] = row[at];
      valueByColumn[place] = value[at];
    }
    int at = 0;
    for (int j = 0; j < columns; j++) {
      for (; at < next[j]; at++) {
        int place = nextInRow[rowByColumn[at]]++;
        column[place] = j;
        value[place] = valueByColumn[at];
      }
    }
  }

  private static int[] starts(int[] keys, int from, int to, int count) {
    int[] start = new int[count + 1];
    for (int at = from; at < to; at++) {
      start[keys[at] + 1]++;
    }
    for (int key = 0; key < count; key++) {
      start[key + 1] += start[key];
    }
    return start;
  }
}
