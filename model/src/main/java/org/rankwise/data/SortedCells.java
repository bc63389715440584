package org.rankwise.data;

import java.util.Arrays;
import java.util.List;
import org.rankwise.core.random.Parallel;

/**
 * Cells in compressed rows: row i owns positions rowStart[i] to rowStart[i + 1], sorted by column.
 */
record SortedCells(int[] rowStart, int[] column, double[] value) {
  /** Bands of about this many cells are sorted within the processor's cache. */
  private static final int BAND_CELLS = 1 << 15;

  /** A band has at most 2^16 rows, so that a row's place in it fits a char. */
  private static final int LARGEST_SHIFT = 16;

  /** Deals the cells into bands of rows and sorts each. Repeats of a cell keep their order. */
  static SortedCells of(int rows, int columns, CellLog log) {
    int size = log.size();
    int threads = size > 32 * BAND_CELLS ? Parallel.defaultThreads() : 1;
    // Each band passes over all column numbers, so it should hold at least that many cells.
    long bandRows = Math.max(1, (long) rows * Math.max(BAND_CELLS, columns) / Math.max(size, 1));
    int shift = Math.min(LARGEST_SHIFT, 63 - Long.numberOfLeadingZeros(bandRows));
    int bands = ((rows - 1) >> shift) + 1;
    List<List<long[]>> parts = log.parts(threads);
    List<int[]> next = Parallel.map(threads, threads, p -> count(parts.get(p), shift, bands));
    int[] bandStart = new int[bands + 1];
    for (int band = 0; band < bands; band++) {
      bandStart[band + 1] = bandStart[band];
      for (int[] own : next) {
        int count = own[band];
        own[band] = bandStart[band + 1];
        bandStart[band + 1] += count;
      }
    }
    SortedCells sorted = new SortedCells(new int[rows + 1], new int[size], new double[size]);
    sorted.rowStart[rows] = size;
    char[] rowInBand = new char[size];
    Parallel.forEach(
        threads, threads, p -> sorted.deal(parts.get(p), shift, next.get(p), rowInBand));
    Parallel.forEach(
        threads,
        threads,
        part -> {
          Sorter sorter = new Sorter(sorted, rowInBand, columns);
          for (int band = part; band < bands; band += threads) {
            int top = band << shift;
            sorter.sort(
                top, Math.min(1 << shift, rows - top), bandStart[band], bandStart[band + 1]);
          }
        });
    return sorted;
  }

  private static int[] count(List<long[]> chunks, int shift, int bands) {
    int[] counts = new int[bands];
    for (long[] chunk : chunks) {
      for (int at = 0; at < chunk.length; at += 2) {
        counts[CellLog.row(chunk, at) >> shift]++;
      }
    }
    return counts;
  }

  private void deal(List<long[]> chunks, int shift, int[] next, char[] rowInBand) {
    for (long[] chunk : chunks) {
      for (int at = 0; at < chunk.length; at += 2) {
        int row = CellLog.row(chunk, at);
        int to = next[row >> shift]++;
        rowInBand[to] = (char) (row & ((1 << shift) - 1));
        column[to] = CellLog.column(chunk, at);
        value[to] = CellLog.value(chunk, at);
      }
    }
  }

  /** One thread's work space for two stable counting sorts, by column and then by row. */
  private static final class Sorter {
    private final SortedCells cells;
    private final char[] rowInBand;
    private final int[] nextInColumn;
    private char[] rowByColumn = new char[0];
    private int[] columnByColumn = new int[0];
    private double[] valueByColumn = new double[0];

    Sorter(SortedCells cells, char[] rowInBand, int columns) {
      this.cells = cells;
      this.rowInBand = rowInBand;
      nextInColumn = new int[columns + 1];
    }

    void sort(int top, int rows, int from, int to) {
      if (rowByColumn.length < to - from) {
        rowByColumn = new char[to - from];
        columnByColumn = new int[to - from];
        valueByColumn = new double[to - from];
      }
      int[] nextInRow = new int[rows + 1];
      nextInRow[0] = from;
      Arrays.fill(nextInColumn, 0);
      for (int at = from; at < to; at++) {
        nextInRow[rowInBand[at] + 1]++;
        nextInColumn[cells.column[at] + 1]++;
      }
      accumulate(nextInRow);
      accumulate(nextInColumn);
      System.arraycopy(nextInRow, 0, cells.rowStart, top, rows);
      for (int at = from; at < to; at++) {
        int place = nextInColumn[cells.column[at]]++;
        rowByColumn[place] = rowInBand[at];
        columnByColumn[place] = cells.column[at];
        valueByColumn[place] = cells.value[at];
      }
      for (int at = 0; at < to - from; at++) {
        int place = nextInRow[rowByColumn[at]]++;
        cells.column[place] = columnByColumn[at];
        cells.value[place] = valueByColumn[at];
      }
    }

    private static void accumulate(int[] counts) {
      for (int at = 1; at < counts.length; at++) {
        counts[at] += counts[at - 1];
      }
    }
  }
}
