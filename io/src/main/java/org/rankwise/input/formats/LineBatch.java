package org.rankwise.input.formats;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/** Copies of consecutive lines, end to end in two arrays, for handing to another thread. */
public final class LineBatch {
  /** The most lines that a batch holds. */
  public static final int CAPACITY = 1 << 13;

  private static final int MOST_CHARACTERS = 1 << 20;

  private final long[] numbers = new long[CAPACITY];
  private final int[] sizes = new int[CAPACITY];
  private char[] chars = new char[0];
  private int[] ends = new int[0];
  private int lines;
  private int characters;
  private int fields;

  /** Appends a copy of a line. */
  public void add(Line line) {
    int size = line.size();
    int length = line.start(size);
    if (characters + length > chars.length) {
      chars = Arrays.copyOf(chars, 2 * (characters + length));
    }
    if (fields + size > ends.length) {
      ends = Arrays.copyOf(ends, 2 * (fields + size));
    }
    line.copyTo(chars, characters, ends, fields);
    numbers[lines] = line.number();
    sizes[lines++] = size;
    characters += length;
    fields += size;
  }

  /** Tells whether the batch must be emptied before it takes another line. */
  public boolean isFull() {
    return lines == CAPACITY || characters + fields > MOST_CHARACTERS;
  }

  /**
   * Visits the lines with their places, through one reused instance, empties the batch and returns
   * their count.
   */
  public int drain(ObjIntConsumer<Line> visitor) {
    int count = lines;
    lines = 0;
    characters = 0;
    fields = 0;
    Line line = new Line();
    int character = 0;
    int field = 0;
    for (int n = 0; n < count; n++) {
      line.begin(numbers[n]);
      line.copyFrom(chars, character, ends, field, sizes[n]);
      character += line.start(sizes[n]);
      field += sizes[n];
      visitor.accept(line, n);
    }
    return count;
  }
}
