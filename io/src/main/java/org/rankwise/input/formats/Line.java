package org.rankwise.input.formats;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rankwise.output.text.FormulaEscape;

/** The fields of one line, trimmed. One instance is refilled for each line, to spare the heap. */
public final class Line {

  private long number;
  private int size;
  private boolean startsQuoted;
  private char[] chars = new char[256];
  private int[] starts = new int[16];

  /** Returns the line's number in its file, from 1. */
  public long number() {
    return number;
  }

  /** Returns a field as it was written, or nothing for one beyond the line's end. */
  public String text(int field) {
    return field < size ? new String(chars, starts[field], length(field)) : "";
  }

  /** Returns a field as a name, with the escape that our own files give a formula undone. */
  public String name(int field) {
    return FormulaEscape.undo(text(field));
  }

  /** Tells whether a field has no text. */
  public boolean isEmpty(int field) {
    return field >= size || length(field) == 0;
  }

  /** Tells whether no field has text. */
  public boolean isBlank() {
    return starts[size] == 0;
  }

  int size() {
    return size;
  }

  /** Returns the number of fields up to the last that has text. */
  int extent() {
    int extent = size;
    while (extent > 0 && length(extent - 1) == 0) {
      extent--;
    }
    return extent;
  }

  /** Returns the fields that have text. */
  IntStream filled() {
    return IntStream.range(0, size).filter(field -> length(field) > 0);
  }

  boolean startsWith(char c) {
    return !isEmpty(0) && chars[0] == c;
  }

  /** Tells whether the first field was in quotes. */
  boolean startsQuoted() {
    return startsQuoted;
  }

  /** Records that the next field was in quotes. */
  void markQuoted() {
    startsQuoted |= size == 0;
  }

  boolean holds(int field, char c) {
    for (int at = starts[field]; at < starts[field + 1]; at++) {
      if (chars[at] == c) {
        return true;
      }
    }
    return false;
  }

  /** Tells, at little cost, whether a field after the first starts and ends as numbers do. */
  boolean hasFigures() {
    for (int field = size - 1; field > 0; field--) {
      if (length(field) > 0 && isDigit(chars[starts[field + 1] - 1])) {
        char first = chars[starts[field]];
        if (isDigit(first) || Bound.isSign(first) || "-+.,\u2212".indexOf(first) >= 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** Drops the fields from this one on. */
  void truncate(int fields) {
    size = fields;
  }

  char[] chars() {
    return chars;
  }

  int start(int field) {
    return starts[field];
  }

  int length(int field) {
    return starts[field + 1] - starts[field];
  }

  /** Empties the line. */
  void begin(long lineNumber) {
    number = lineNumber;
    size = 0;
    startsQuoted = false;
  }

  /** Appends a field of another line. */
  void add(Line other, int field) {
    append(other.chars, other.starts[field], other.starts[field + 1]);
  }

  void add(String field) {
    add(field.toCharArray(), 0, field.length());
  }

  void add(char[] buffer, int offset, int count) {
    int from = offset;
    int to = offset + count;
    while (from < to && isSpace(buffer[from])) {
      from++;
    }
    while (from < to && isSpace(buffer[to - 1])) {
      to--;
    }
    append(buffer, from, to);
  }

  private void append(char[] buffer, int from, int to) {
    int end = starts[size];
    if (end + to - from > chars.length) {
      chars = Arrays.copyOf(chars, 2 * (end + to - from));
    }
    if (size + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
    }
    System.arraycopy(buffer, from, chars, end, to - from);
    starts[++size] = end + to - from;
  }

  /** Writes the fields' text, and where in the line each ends. */
  void copyTo(char[] text, int textAt, int[] ends, int endsAt) {
    System.arraycopy(chars, 0, text, textAt, starts[size]);
    System.arraycopy(starts, 1, ends, endsAt, size);
  }

  /** Takes the fields that {@link #copyTo} wrote. */
  void copyFrom(char[] text, int textAt, int[] ends, int endsAt, int fields) {
    if (fields >= starts.length) {
      starts = new int[2 * fields];
    }
    System.arraycopy(ends, endsAt, starts, 1, fields);
    size = fields;
    if (starts[size] > chars.length) {
      chars = new char[2 * starts[size]];
    }
    System.arraycopy(text, textAt, chars, 0, starts[size]);
  }

  /** Returns a line that can be kept. */
  public Line copy() {
    Line copy = new Line();
    copy.number = number;
    copy.size = size;
    copy.startsQuoted = startsQuoted;
    copy.chars = Arrays.copyOf(chars, starts[size]);
    copy.starts = Arrays.copyOf(starts, size + 1);
    return copy;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || c == '\u00a0' || c == '\ufeff';
  }
}
