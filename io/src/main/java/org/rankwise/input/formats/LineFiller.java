package org.rankwise.input.formats;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Copies the parser's fields into one reused line, within the limits. */
final class LineFiller extends CsvCallbackHandler<Line> {
  /** From this weight on, a line is a burden to a small heap. A field weighs 8 characters. */
  private static final int HEAVY = 1 << 24;

  private final Line line = new Line();
  private final TextCursor text;
  private final long linesAbove;
  private final Rules rules;
  private final boolean runsOfSpaces;
  private final Pattern separator;
  private final CsvReader.CsvReaderBuilder commentParser;
  private final LongConsumer onHeavyLine;
  private int fields;
  private long characters;
  private boolean tableBegun;
  private @Nullable String multiLine;
  private int multiLineField;

  /**
   * How fields are taken.
   *
   * @param quoting whether the parser handles quotes
   * @param wary whether to doubt a quoted field that seems to hold rows
   * @param keep whether the text is kept, or only measured
   */
  record Rules(String separator, boolean quoting, boolean wary, boolean keep) {}

  /** A quote that cannot, or may not, enclose a field. */
  static final class StrayQuote extends RuntimeException {
    private static final long serialVersionUID = 1;

    final long line;
    private final String advice;

    StrayQuote(long line, String advice) {
      this.line = line;
      this.advice = advice;
    }

    String advice() {
      return advice;
    }
  }

  LineFiller(
      TextCursor text,
      Rules rules,
      CsvReader.CsvReaderBuilder commentParser,
      LongConsumer onHeavyLine) {
    this.text = text;
    this.rules = rules;
    this.commentParser = commentParser;
    this.onHeavyLine = onHeavyLine;
    linesAbove = text.lineNumber();
    runsOfSpaces = rules.separator().equals(" ");
    separator = Pattern.compile(runsOfSpaces ? " +" : Pattern.quote(rules.separator()));
  }

  long lineNumber() {
    return line.number();
  }

  StrayQuote strayQuote() {
    return new StrayQuote(
        line.number(),
        "a quote is not closed, or text follows it. Double any quote inside a quoted field, or if quotes are plain text in this file, give --quotes no."
            + (tableBegun
                ? ""
                : " If the line is a title, give --skip " + line.number() + " instead."));
  }

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return line.size();
  }

  @Override
  protected void beginRecord(long startingLine) {
    line.begin(linesAbove + startingLine);
    fields = 0;
    characters = 0;
    multiLine = null;
  }

  @Override
  protected void addField(char[] buffer, int offset, int length, boolean quoted) {
    if (length == 0 && !quoted && runsOfSpaces) {
      return;
    }
    characters += length;
    if (characters + 8L * ++fields > HEAVY || length > Limits.FIELD_CHARACTERS) {
      checkLimits(length);
    }
    if (!rules.keep()) {
      return;
    }
    if (quoted) {
      noteQuoted(buffer, offset, length);
    } else if (!rules.quoting()
        && length > 1
        && buffer[offset] == '"'
        && buffer[offset + length - 1] == '"') {
      line.markQuoted();
      line.add(new String(buffer, offset + 1, length - 2).replace("\"\"", "\""));
      return;
    }
    line.add(buffer, offset, length);
  }

  /** A line with a leading # may yet prove to be a header or a row, so it is split too. */
  @Override
  protected void setComment(char[] buffer, int offset, int length) {
    String whole = "#" + new String(buffer, offset, length);
    for (String field : fieldsOf(whole)) {
      if (!(runsOfSpaces && field.isEmpty())) {
        line.add(field);
      }
    }
  }

  @Override
  protected void setEmpty() {
    // A line with no fields is blank.
  }

  @Override
  protected Line buildRecord() {
    if (multiLine != null && hidesRows(multiLine)) {
      throw new StrayQuote(
          line.number(),
          "a quoted field runs over lines that look like rows. If they are rows, give --quotes no; if they are one field, give --quotes yes.");
    }
    tableBegun |= fields > 1;
    return line;
  }

  private List<String> fieldsOf(String comment) {
    if (comment.indexOf('"') >= 0) {
      try {
        return commentParser.ofSingleCsvRecord(comment).getFields();
      } catch (CsvParseException ignored) {
        // A comment may use quotes as it likes.
      }
    }
    return comment.contains(rules.separator())
        ? List.of(separator.split(comment, Limits.LINE_FIELDS))
        : List.of(comment);
  }

  private void checkLimits(int length) {
    if (length > Limits.FIELD_CHARACTERS) {
      throw Limits.longField(line.number());
    }
    if (fields > Limits.LINE_FIELDS) {
      throw Limits.manyFields(line.number());
    }
    if (characters > Limits.LINE_CHARACTERS) {
      throw Limits.longLine(line.number());
    }
    onHeavyLine.accept(line.number());
  }

  private void noteQuoted(char[] buffer, int offset, int length) {
    // FastCSV lets an unclosed quote run to the end of the file, which would hide rows.
    if (text.isExhausted()) {
      throw strayQuote();
    }
    line.markQuoted();
    for (int at = offset; rules.wary() && at < offset + length; at++) {
      if (TextCursor.endsLine(buffer[at])) {
        multiLine = new String(buffer, offset, length);
        multiLineField = line.size();
        return;
      }
    }
  }

  /**
   * Two stray quotes in one column make a legal field of all that lies between. They show in that
   * its first and last lines would be whole rows, with numbers, if the quotes were text.
   */
  private boolean hidesRows(String field) {
    int firstEnd = 0;
    while (!TextCursor.endsLine(field.charAt(firstEnd))) {
      firstEnd++;
    }
    int lastStart = Math.max(field.lastIndexOf('\n'), field.lastIndexOf('\r')) + 1;
    String[] opening = separator.split(field.substring(0, firstEnd), -1);
    String[] closing = separator.split(field.substring(lastStart), -1);
    return opening.length == line.size() - multiLineField
        && closing.length == multiLineField + 1
        && Stream.concat(Stream.of(opening).skip(1), Stream.of(closing).limit(multiLineField))
            .anyMatch(part -> Numbers.resemblesNumber(part.strip()));
  }
}
