package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The observed cells in compressed sparse row form, or column form. Row (or column) n owns the
 * positions from {@code start[n]} up to {@code start[n + 1]}, sorted by the other index.
 *
 * @param other the column (or row) at each position
 * @param cells the cell number at each position, or null where they are the same
 * @param span the length of the other side
 * @param bySize the rows (or columns), from that with the most cells down
 */
public record CompressedCells(
    int[] start, int[] other, int @Nullable [] cells, int span, int[] bySize) {
  /** Works out the order by size. */
  public CompressedCells(int[] start, int[] other, int @Nullable [] cells, int span) {
    this(start, other, cells, span, largestFirst(start));
  }

  private static int[] largestFirst(int[] start) {
    return IntStream.range(0, start.length - 1)
        .mapToLong(n -> ((long) (start[n] - start[n + 1]) << Integer.SIZE) | n)
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }

  /** Returns the number of rows (or columns). */
  public int count() {
    return start.length - 1;
  }

  /** Returns the number of observations in a row (or column). */
  public int size(int index) {
    return start[index + 1] - start[index];
  }

  /** Returns the number of the cell at a position. */
  public int cell(int position) {
    return cells == null ? position : cells[position];
  }

  /** Returns the other side's indices at which a row (or column) is observed, with repeats. */
  public int[] observed(int index) {
    return Arrays.copyOfRange(other, start[index], start[index + 1]);
  }

  /** Returns the other side's indices at which a row (or column) has no observation. */
  public int[] holes(int index) {
    int distinct = 0;
    for (int at = start[index]; at < start[index + 1]; at++) {
      distinct += at == start[index] || other[at] != other[at - 1] ? 1 : 0;
    }
    int[] holes = new int[span - distinct];
    int count = 0;
    int next = 0;
    for (int at = start[index]; at <= start[index + 1]; at++) {
      int stop = at < start[index + 1] ? other[at] : span;
      while (next < stop) {
        holes[count++] = next++;
      }
      next = stop + 1;
    }
    return holes;
  }
}
