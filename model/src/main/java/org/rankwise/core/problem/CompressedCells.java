package org.rankwise.core.problem;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The observed cells grouped by row, or by column. Line n owns positions {@code start[n]} to {@code
 * start[n + 1]}, sorted by the index on the other side.
 *
 * @param other the column (or row) at each position
 * @param cells the cell number at each position, or null where they are the same
 * @param span the length of the other side
 */
public record CompressedCells(int[] start, int[] other, int @Nullable [] cells, int span) {
  /** Returns the number of lines. */
  public int count() {
    return start.length - 1;
  }

  /** Returns the number of observations in a line. */
  public int size(int line) {
    return start[line + 1] - start[line];
  }

  /** Returns the number of the cell at a position. */
  public int cell(int position) {
    return cells == null ? position : cells[position];
  }

  /** Returns the other side's indices at which a line is observed, with repeats. */
  public int[] observed(int line) {
    return Arrays.copyOfRange(other, start[line], start[line + 1]);
  }

  /** Returns the other side's indices at which a line has no observation. */
  public int[] holes(int line) {
    int distinct = 0;
    for (int at = start[line]; at < start[line + 1]; at++) {
      distinct += at == start[line] || other[at] != other[at - 1] ? 1 : 0;
    }
    int[] holes = new int[span - distinct];
    int count = 0;
    int next = 0;
    for (int at = start[line]; at <= start[line + 1]; at++) {
      int stop = at < start[line + 1] ? other[at] : span;
      while (next < stop) {
        holes[count++] = next++;
      }
      next = stop + 1;
    }
    return holes;
  }
}
