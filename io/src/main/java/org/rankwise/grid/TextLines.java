package org.rankwise.grid;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rankwise.data.BadInputException;

/** The lines of a delimited text file, whose separator is found by trying each usual one. */
final class TextLines implements LineSource {
  /** In order of preference: a file with semicolons may have commas too, but seldom the reverse. */
  private static final String SEPARATORS = "\t;|, ";

  private static final int TRIAL_LINES = 100;
  private static final int TRIAL_CHARACTERS = 1 << 18;
  private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=([^\"\n])\"?\n");

  private final Source source;
  private final ReadOptions options;
  private final Remarks remarks;
  private final boolean hinted;
  private final boolean spacedQuotes;
  private final char separator;

  TextLines(Source source, ReadOptions options, Remarks remarks) throws IOException {
    Encodings.refuseBinary(source, options, remarks);
    remarks.refuseIf(options.sheet != null, "--sheet", "a text file");
    this.source = source;
    this.options = options;
    this.remarks = remarks;
    String top = top();
    Matcher hint = EXCEL_HINT.matcher(top);
    hinted = hint.lookingAt();
    spacedQuotes = Pattern.compile("[\t;|,] +\"|\" +[\t;|,\n]").matcher(top).find();
    if (options.separator != null) {
      separator = options.separator;
    } else {
      separator = hinted ? hint.group(1).charAt(0) : bestSeparator(top);
    }
  }

  @Override
  public Optional<Character> separator() {
    return Optional.of(separator);
  }

  @Override
  public void scan(Predicate<Line> visitor) throws IOException {
    Filler filler = new Filler(separator);
    try (BufferedReader text = Encodings.open(source, options)) {
      filler.linesAbove = Math.max(options.skip, hinted ? 1 : 0);
      // Skipped lines are not parsed, as they need not be valid CSV.
      text.lines().limit(filler.linesAbove).forEach(skipped -> {});
      for (Line line : parser(text, filler)) {
        if (!visitor.test(line)) {
          return;
        }
      }
    } catch (CsvParseException failure) {
      if (failure.getCause() instanceof UncheckedIOException unreadable) {
        throw unreadable;
      }
      throw badQuote(filler.line.number());
    }
  }

  private BadInputException badQuote(long line) {
    return remarks.refusal(
        line,
        "a quote is not closed, or text follows it. Double any quote inside a field, or pass over"
            + " the lines above the table with --skip.");
  }

  private CsvReader<Line> parser(Reader text, Filler filler) {
    return CsvReader.builder()
        .fieldSeparator(filler.between)
        .allowExtraFields(true)
        .allowMissingFields(true)
        // This selects FastCSV's slower parser, so it is used only where needed.
        .trimWhitespacesAroundQuotes(
            spacedQuotes && filler.between != ' ' && filler.between != '\t')
        .build(filler, text);
  }

  private String top() throws IOException {
    StringBuilder top = new StringBuilder();
    try (BufferedReader text = Encodings.open(source, options)) {
      Iterator<String> lines = text.lines().skip(options.skip).iterator();
      for (int count = 0;
          count < TRIAL_LINES && lines.hasNext() && (count < 5 || top.length() < TRIAL_CHARACTERS);
          count++) {
        top.append(lines.next()).append('\n');
      }
    }
    return top.toString();
  }

  private char bestSeparator(String top) {
    char best = ',';
    long bestScore = 0;
    for (int at = 0; at < SEPARATORS.length(); at++) {
      long score = score(top, SEPARATORS.charAt(at));
      if (score > bestScore) {
        best = SEPARATORS.charAt(at);
        bestScore = score;
      }
    }
    return best;
  }

  /** The right separator splits most lines, and into many numbers. */
  private long score(String top, char candidate) {
    long lines = 0;
    long split = 0;
    long numbers = 0;
    try {
      for (Line line : parser(new StringReader(top), new Filler(candidate))) {
        lines += line.isBlank() || line.text(0).startsWith("#") ? 0 : 1;
        if (line.size() > 1 && !line.text(0).startsWith("#")) {
          split++;
          numbers +=
              line.filled().filter(field -> Numbers.resemblesNumber(line.text(field))).count();
        }
      }
    } catch (CsvParseException misplacedQuote) {
      // The lines so far still count: a bad quote is reported when the file is read.
      lines++;
    }
    // Names have spaces too, so a space must also uncover numbers.
    boolean plausible =
        candidate == ' ' ? 2 * split > lines && 2 * numbers >= split : 4 * split > lines;
    return plausible ? split + numbers : 0;
  }

  /** Copies the parser's fields into one reused line. */
  private static final class Filler extends CsvCallbackHandler<Line> {
    final Line line = new Line();
    final char between;
    long linesAbove;
    private boolean empty;

    Filler(char between) {
      this.between = between;
    }

    @Override
    protected RecordType getRecordType() {
      return empty ? RecordType.EMPTY : RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
      return line.size();
    }

    @Override
    protected void beginRecord(long startingLine) {
      line.begin(linesAbove + startingLine);
      empty = false;
    }

    @Override
    protected void addField(char[] buffer, int offset, int length, boolean quoted) {
      if (quoted && swallowsLine(buffer, offset, length)) {
        throw new CsvParseException("Unclosed quote");
      }
      if (length > 0 || quoted || between != ' ') {
        line.add(buffer, offset, length);
      }
    }

    /** FastCSV lets an unclosed quote run to the end of the file, which would hide rows. */
    private boolean swallowsLine(char[] buffer, int offset, int length) {
      int separators = -1;
      for (int at = offset; at < offset + length; at++) {
        if (buffer[at] == '\n' || buffer[at] == '\r') {
          separators = 0;
        } else if (buffer[at] == between
            && separators >= 0
            && ++separators >= Math.max(2, line.size())) {
          return between != ' ';
        }
      }
      return false;
    }

    @Override
    protected void setComment(char[] buffer, int offset, int length) {
      empty = true;
    }

    @Override
    protected void setEmpty() {
      empty = true;
    }

    @Override
    protected Line buildRecord() {
      return line;
    }
  }
}
