package org.rankwise.grid;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines of a delimited text file. */
final class TextLines implements LineSource {
  private static final int TRIAL_LINES = 100;
  private static final int TRIAL_CHARACTERS = 1 << 18;
  private static final int TRIAL_LINE_CHARACTERS = 1 << 20;
  private static final int LONGEST_PREAMBLE = 100_000;
  private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=([^\"\n])\"?\n");
  private static final Pattern SPACED_QUOTE = Pattern.compile("[\t;|,] +\"|\" +[\t;|,\n]");

  private final TextCursor.Opener opener;
  private final long linesAbove;
  private final String separator;
  private final Records records;

  TextLines(Source source, ReadOptions options, Remarks remarks) throws IOException {
    Encodings.refuseBinary(source, options, remarks);
    remarks.refuseIf(options.sheet != null, "--sheet", "a text file");
    opener = () -> Encodings.open(source, options);
    String top = top(opener, options.skip);
    Matcher hint = EXCEL_HINT.matcher(top);
    boolean hinted = hint.lookingAt();
    linesAbove = Math.max(options.skip, hinted ? 1 : 0);
    boolean spacedQuotes = SPACED_QUOTE.matcher(top).find();
    if (options.separator != null) {
      separator = options.separator;
    } else {
      separator = hinted ? hint.group(1) : SeparatorTrial.best(top, spacedQuotes, options);
    }
    records = new Records(opener, separator, spacedQuotes, options, remarks);
  }

  @Override
  public Optional<Character> separator() {
    return Optional.of(separator.charAt(0));
  }

  @Override
  public void scan(Predicate<Line> visitor) throws IOException {
    scan(Long.MAX_VALUE, visitor);
  }

  @Override
  public void scan(long lastLine, Predicate<Line> visitor) throws IOException {
    records.scan(linesAbove, lastLine, visitor);
  }

  @Override
  public long lastLine(long enough) throws IOException {
    long last = 0;
    try (TextCursor text = new TextCursor(opener.open())) {
      String line;
      while (last < enough && (line = text.nextLine(TRIAL_CHARACTERS)) != null) {
        if (line.chars().anyMatch(c -> c > ' ' && separator.indexOf(c) < 0)) {
          last = text.lineNumber();
        }
      }
    }
    return last;
  }

  /** Returns the first lines that are not comments, or all of them if hardly any are left. */
  private static String top(TextCursor.Opener opener, int skip) throws IOException {
    List<String> plain = new ArrayList<>();
    List<String> marked = new ArrayList<>();
    try (TextCursor text = new TextCursor(opener.open())) {
      text.passOver(skip);
      String line;
      while (wantsMore(plain)
          && text.lineNumber() - skip < LONGEST_PREAMBLE
          && (line = text.nextLine(TRIAL_LINE_CHARACTERS)) != null) {
        boolean cutInQuotes =
            line.length() == TRIAL_LINE_CHARACTERS
                && line.chars().filter(c -> c == '"').count() % 2 == 1;
        List<String> kind = line.stripLeading().startsWith("#") ? marked : plain;
        if (!line.isBlank() && !Comments.isAnnotation(line) && wantsMore(kind)) {
          kind.add(cutInQuotes ? line + '"' : line);
        }
      }
    }
    if (plain.size() < 2) {
      marked.stream()
          .filter(line -> !Comments.isProse(line))
          .forEach(line -> plain.add(line.replace("#", "")));
    }
    return String.join("\n", plain) + "\n";
  }

  private static boolean wantsMore(List<String> lines) {
    return lines.size() < 5
        || (lines.size() < TRIAL_LINES
            && lines.stream().mapToInt(String::length).sum() < TRIAL_CHARACTERS);
  }
}
