package org.rankwise.input.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The top of a text file without its comments, on which separators are tried. */
final class TrialText {
  private static final int LINES = 100;
  private static final int LEAST_LINES = 5;
  private static final int CHARACTERS = 1 << 18;
  private static final int LINE_CHARACTERS = 1 << 20;
  private static final int LONGEST_PREAMBLE = 100_000;
  private static final Pattern FIGURE = Pattern.compile("[\t;|,: ]\"?-?\\d");

  private final List<Piece> plain = new ArrayList<>();

  /** The lines that start with a # which could be part of an id. */
  private final List<Piece> marked = new ArrayList<>();

  private boolean quotesInComments;

  private record Piece(long number, String text) {}

  TrialText(TextCursor.Opener opener, int skip) throws IOException {
    try (TextCursor text = new TextCursor(opener.open())) {
      text.passOver(skip);
      boolean inQuotes = false;
      String line;
      while (wantsMore(plain)
          && text.lineNumber() - skip < LONGEST_PREAMBLE
          && (line = text.nextLine(LINE_CHARACTERS)) != null) {
        boolean oddQuotes = line.chars().filter(c -> c == '"').count() % 2 == 1;
        boolean cutInQuotes = oddQuotes && line.length() == LINE_CHARACTERS;
        Piece piece = new Piece(text.lineNumber(), cutInQuotes ? line + '"' : line);
        if (!line.stripLeading().startsWith("#") || (inQuotes && oddQuotes)) {
          if (!line.isBlank() && !Comments.isAnnotation(line)) {
            plain.add(piece);
            inQuotes ^= oddQuotes && !cutInQuotes;
          }
        } else if (Comments.isProse(line)) {
          quotesInComments |= line.contains("\"");
        } else if (wantsMore(marked)) {
          marked.add(piece);
        }
      }
    }
  }

  /** Returns the lines, each with a line end. Those with a # count only if they are needed. */
  String text() {
    boolean needed = plain.size() < 2 || figuresAreMarked();
    return Stream.concat(plain.stream(), needed ? marked.stream() : Stream.<Piece>empty())
        .sorted(Comparator.comparingLong(Piece::number))
        .map(piece -> piece.text() + "\n")
        .collect(Collectors.joining());
  }

  /** Tells whether the rows start with #, and no comment would upset a parser of records. */
  boolean rowsAreMarked() {
    return !quotesInComments && figuresAreMarked();
  }

  /** Comments may outnumber the rows too, but then they stand above them. */
  private boolean figuresAreMarked() {
    List<Piece> rows = withFigures(marked);
    List<Piece> others = withFigures(plain);
    return rows.size() > others.size()
        && (others.isEmpty()
            || others.get(others.size() - 1).number() < rows.get(rows.size() - 1).number());
  }

  private static List<Piece> withFigures(List<Piece> lines) {
    return lines.stream().filter(line -> FIGURE.matcher(line.text()).find()).toList();
  }

  private static boolean wantsMore(List<Piece> lines) {
    return lines.size() < LEAST_LINES
        || (lines.size() < LINES
            && lines.stream().mapToInt(line -> line.text().length()).sum() < CHARACTERS);
  }
}
