package org.rankwise.input.formats;

import java.util.Locale;

/** The sizes beyond which a file is refused, before it can use up the heap or the user's time. */
public final class Limits {
  /** The most characters in a field. */
  public static final int FIELD_CHARACTERS = 16_000_000;

  /** The most characters in a line. */
  public static final int LINE_CHARACTERS = 100_000_000;

  /** The most fields in a line. */
  public static final int LINE_FIELDS = 10_000_000;

  /** The most lines of data in a file. */
  public static final int ROWS = 1_000_000_000;

  /** By how many the blank and comment lines may outnumber the others, at any point of a file. */
  public static final int IDLE_LINES = 5_000_000;

  /** The most observed cells in a table. */
  public static final int CELLS = 1_000_000_000;

  /** The most rows in a sheet. */
  static final int SHEET_ROWS = 1 << 24;

  /** The most columns in a sheet. */
  static final int SHEET_COLUMNS = 1 << 14;

  /** The most characters in a row of a sheet. */
  static final int SHEET_ROW_CHARACTERS = 4_000_000;

  /** The most bytes in the parts of a workbook that are read, unpacked. */
  static final long WORKBOOK_BYTES = 2_000_000_000L;

  /** The most characters in a string of a workbook. */
  static final int WORKBOOK_STRING_CHARACTERS = 1_000_000;

  private Limits() {}

  static Exceeded longField(long line) {
    return new Exceeded(
        line,
        "a field is longer than the limit of "
            + grouped(FIELD_CHARACTERS)
            + " characters. Shorten it, or close a quote that is left open.");
  }

  static Exceeded longLine(long line) {
    return new Exceeded(
        line,
        "the line is longer than the limit of "
            + grouped(LINE_CHARACTERS)
            + " characters. Check its line ends, or list the cells one a line.");
  }

  static Exceeded manyFields(long line) {
    return new Exceeded(
        line,
        "the line has more than the limit of "
            + grouped(LINE_FIELDS)
            + " fields. Check its line ends, or list the cells one a line.");
  }

  private static String grouped(int limit) {
    return String.format(Locale.ROOT, "%,d", limit);
  }

  /** A limit was passed. Whoever knows the file's name makes a refusal of it. */
  public static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final long line;
    private final String problem;

    private Exceeded(long line, String problem) {
      this.line = line;
      this.problem = problem;
    }

    /** Returns the refusal of the file. */
    public RuntimeException refusal(Remarks remarks) {
      return remarks.refusal(line, problem);
    }
  }

  /** Counts the lines of one pass through a file against the limits. */
  public static final class LineCount {
    private long rows;
    private long idle;

    /** Counts a line of data. */
    public void row(long line) {
      if (++rows > ROWS) {
        throw new Exceeded(
            line, "the file has more than the limit of " + grouped(ROWS) + " rows. Split it.");
      }
    }

    /** Counts a blank line or a comment. */
    public void idle(long line) {
      if (++idle - rows > IDLE_LINES) {
        throw new Exceeded(
            line,
            "blank and comment lines outnumber the rows by more than the limit of "
                + grouped(IDLE_LINES)
                + ". Delete them.");
      }
    }

    long rows() {
      return rows;
    }
  }
}
