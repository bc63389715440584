package org.rankwise.input.formats;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * Steps through lines in bounded memory, and then serves the remaining text to a parser. That text
 * always ends with a line end, so a parser that asks for more is inside an open quote.
 */
final class TextCursor extends Reader {
  private final Reader text;
  private final char[] buffer = new char[1 << 13];
  private final Limits.LineCount count = new Limits.LineCount();
  private int next;
  private int end;
  private long consumed;
  private long lineNumber;
  private boolean lastLineEnded;
  private boolean exhausted;

  /** Text that can be read from its start any number of times. */
  @FunctionalInterface
  interface Opener {
    Reader open() throws IOException;
  }

  TextCursor(Reader text) {
    this.text = text;
  }

  static boolean endsLine(char c) {
    return c == '\n' || c == '\r';
  }

  /** Returns the first characters of the next line, or null at the end of the text. */
  @Nullable String nextLine(int most) throws IOException {
    if (!fill()) {
      return null;
    }
    StringBuilder head = new StringBuilder();
    while (fill()) {
      int from = next;
      while (next < end && !endsLine(buffer[next])) {
        next++;
      }
      head.append(buffer, from, Math.min(next - from, most - head.length()));
      if (next < end) {
        if (buffer[next++] == '\r' && fill() && buffer[next] == '\n') {
          next++;
        }
        break;
      }
    }
    String line = head.toString();
    lineNumber++;
    if (line.isEmpty() || (most > 1 && line.isBlank())) {
      count.idle(lineNumber);
    } else {
      count.row(lineNumber);
    }
    return line;
  }

  /** Moves past this line, or to the end of the text. */
  void passOver(long lastLine) throws IOException {
    while (lineNumber < lastLine && nextLine(1) != null) {
      // The lines need not be valid CSV.
    }
  }

  /** Returns the number of the line that was last stepped over. */
  long lineNumber() {
    return lineNumber;
  }

  /** Returns the number of characters stepped over. */
  long position() {
    return consumed + next;
  }

  /** Tells whether a parser has asked for text beyond the last line end. */
  boolean isExhausted() {
    return exhausted;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    if (next < end) {
      int served = Math.min(length, end - next);
      System.arraycopy(buffer, next, target, offset, served);
      next += served;
      return served;
    }
    int served = lastLineEnded ? -1 : text.read(target, offset, length);
    if (served < 0 && !lastLineEnded) {
      lastLineEnded = true;
      target[offset] = '\n';
      return 1;
    }
    exhausted = served < 0;
    return served;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private boolean fill() throws IOException {
    if (next == end) {
      consumed += end;
      next = 0;
      end = Math.max(0, text.read(buffer));
    }
    return next < end;
  }
}
