package org.rankwise.input.formats;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines of a delimited text file. */
final class TextLines implements LineSource {
  private static final int LINE_START = 1 << 18;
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
    TrialText trial = new TrialText(opener, options.skip);
    String top = trial.text();
    ReadOptions parsing = options.copy();
    if (trial.rowsAreMarked()) {
      // Parsed as records, they may have fields of several lines. Comments are told apart later.
      parsing.comments = false;
    }
    Matcher hint = EXCEL_HINT.matcher(top);
    boolean hinted = hint.lookingAt();
    linesAbove = Math.max(options.skip, hinted ? 1 : 0);
    boolean spacedQuotes = SPACED_QUOTE.matcher(top).find();
    if (options.separator != null) {
      separator = options.separator;
    } else {
      separator = hinted ? hint.group(1) : SeparatorTrial.best(top, spacedQuotes, options);
    }
    records = new Records(opener, separator, spacedQuotes, parsing, remarks);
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
      while (last < enough && (line = text.nextLine(LINE_START)) != null) {
        if (line.chars().anyMatch(c -> c > ' ' && separator.indexOf(c) < 0)) {
          last = text.lineNumber();
        }
      }
    }
    return last;
  }
}
