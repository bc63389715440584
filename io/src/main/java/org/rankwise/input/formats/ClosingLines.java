package org.rankwise.input.formats;

import java.util.regex.Pattern;

/** Recognises the notes that stand below a table. */
final class ClosingLines {
  private static final String OPENING_WORDS =
      "(data )?sources?|(foot)?notes?|n\\.?b\\.?|legend|key|abbreviations?|(grand )?totals?|quelle|fuente"
          + "|(last )?updated?|generated|created|exported|downloaded|retrieved|accessed|end";

  /** So plainly a note that it is one even when padded to the table's width. */
  private static final Pattern LABELLED =
      Pattern.compile(
          "(?i)("
              + OPENING_WORDS
              + ")( on| at| by| from| rows| records)? ?:(\\s|$)|\u00a9|copyright \\W*\\d|[*\u2020]+ "
              + "|\\(?\\d+ (rows?|records?)\\b|end of (file|data|report|table)");

  private static final Pattern LIKELY =
      Pattern.compile("(?i)(" + OPENING_WORDS + "|eof|copyright)\\b|[-=_*/`]{2,}|[!*%]");

  private ClosingLines() {}

  /**
   * Tells whether a line is a note, provided that no data follow it.
   *
   * @param fits whether it has the table's number of fields
   * @param apart whether a blank line or another note stands above it
   */
  static boolean isNote(Line line, boolean fits, boolean apart) {
    if (fits && (line.hasFigures() || !(line.holds(0, ' ') || line.holds(0, ':') || apart))) {
      return false;
    }
    String first = opening(line);
    if (!fits) {
      return isEvident(line)
          || (!line.hasFigures() && ColumnSample.isWord(first) && (apart || first.contains(" ")));
    }
    boolean holes = line.filled().anyMatch(field -> !ColumnSample.isWord(line.text(field)));
    boolean sentence = line.filled().count() == 1 && first.split(" ", 4).length > 3;
    return !holes && (LABELLED.matcher(first).lookingAt() || (apart && sentence));
  }

  /** Tells whether a line opens as notes do. */
  static boolean isEvident(Line line) {
    String first = opening(line);
    // Spaces may have split the label from its note.
    String words = first + " " + line.text(1);
    return LABELLED.matcher(words).lookingAt()
        || (!line.hasFigures() && LIKELY.matcher(first).lookingAt());
  }

  /** Returns the first text of a line. */
  static String opening(Line line) {
    return line.text(line.filled().findFirst().orElse(0));
  }
}
