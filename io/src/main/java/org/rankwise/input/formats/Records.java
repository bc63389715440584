package org.rankwise.input.formats;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Predicate;
import org.rankwise.input.formats.LineFiller.StrayQuote;

/** Splits text into records with FastCSV, and settles what a misplaced quote means. */
final class Records {
  /** Room for the longest field and the parser's look-ahead. */
  private static final int PARSER_BUFFER = 1 << 24;

  /** Unicode reserves this code, so as the quote character it turns quoting off. */
  private static final char NO_QUOTE = '\uffff';

  private final TextCursor.Opener opener;
  private final String separator;
  private final boolean spacedQuotes;
  private final ReadOptions options;
  private final Remarks remarks;
  private boolean measured;

  Records(
      TextCursor.Opener opener,
      String separator,
      boolean spacedQuotes,
      ReadOptions options,
      Remarks remarks) {
    this.opener = opener;
    this.separator = separator;
    this.spacedQuotes = spacedQuotes && !separator.isBlank();
    this.options = options;
    this.remarks = remarks;
  }

  /** Visits the records that start below one line and not below another. */
  void scan(long linesAbove, long lastLine, Predicate<Line> visitor) throws IOException {
    boolean quoting = !Boolean.FALSE.equals(options.quotes);
    try {
      parse(linesAbove, lastLine, quoting, true, visitor);
    } catch (StrayQuote stray) {
      if (!quotesMayBeText()) {
        throw remarks.refusal(stray.line, stray.advice());
      }
      remarks.note(
          "line " + stray.line + " has a stray quote, so from there on quotes are plain text.");
      parse(stray.line - 1, lastLine, false, true, visitor);
    }
  }

  /** Programs that write tabs or '::' seldom escape quotes, as no field holds such a separator. */
  private boolean quotesMayBeText() {
    return options.quotes == null && (separator.equals("\t") || separator.length() > 1);
  }

  private void parse(
      long linesAbove, long lastLine, boolean quoting, boolean keep, Predicate<Line> visitor)
      throws IOException {
    try (TextCursor text = new TextCursor(opener.open())) {
      text.passOver(linesAbove);
      CsvReader.CsvReaderBuilder parser = parser(quoting);
      LineFiller filler =
          new LineFiller(
              text,
              new LineFiller.Rules(separator, quoting, options.quotes == null, keep),
              parser(quoting).commentStrategy(CommentStrategy.NONE),
              line -> measure(line, lastLine, quoting));
      try {
        for (Line line : parser.build(filler, text)) {
          if (line.number() > lastLine || !visitor.test(line)) {
            return;
          }
        }
      } catch (CsvParseException failure) {
        if (filler.lineNumber() <= lastLine) {
          throw explained(failure, filler, quoting);
        }
      }
    }
  }

  /** Checks the limits ahead without keeping text, since a line within them can fill the heap. */
  private void measure(long line, long lastLine, boolean quoting) {
    if (measured) {
      return;
    }
    measured = true;
    try {
      parse(line - 1, Math.min(lastLine, line + Limits.IDLE_LINES), quoting, false, next -> true);
    } catch (StrayQuote ignored) {
      // The pass that keeps the text meets it too.
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** FastCSV wraps whatever is thrown beneath it, and has one type for all of its own faults. */
  private RuntimeException explained(
      CsvParseException failure, LineFiller filler, boolean quoting) {
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    if (cause instanceof Error error) {
      throw error;
    }
    if (cause instanceof RuntimeException own && !(cause instanceof CsvParseException)) {
      return own;
    }
    boolean overflow = String.valueOf(cause.getMessage()).contains("buffer size");
    return overflow && !(quoting && quotesMayBeText())
        ? Limits.longField(filler.lineNumber())
        : filler.strayQuote();
  }

  private CsvReader.CsvReaderBuilder parser(boolean quoting) {
    boolean comments = !Boolean.FALSE.equals(options.comments) && !separator.startsWith("#");
    return CsvReader.builder()
        .fieldSeparator(separator)
        .quoteCharacter(quoting ? '"' : NO_QUOTE)
        .commentStrategy(comments ? CommentStrategy.READ : CommentStrategy.NONE)
        .skipEmptyLines(false)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .maxBufferSize(PARSER_BUFFER)
        // This selects FastCSV's slower parser, so it is used only where needed.
        .trimWhitespacesAroundQuotes(spacedQuotes && quoting);
  }
}
