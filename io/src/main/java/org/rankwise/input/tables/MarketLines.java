package org.rankwise.input.tables;

import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;
import org.rankwise.input.formats.Encodings;
import org.rankwise.input.formats.ReadOptions;
import org.rankwise.input.formats.Remarks;
import org.rankwise.input.formats.Source;

/**
 * The lines of a MatrixMarket file or a list of names, within limits that bound time and memory.
 */
final class MarketLines implements Closeable {
  private static final int LONGEST_LINE = 1_000_000;
  private static final int MOST_PASSED_OVER = 100_000_000;

  private final Reader text;
  private final Remarks remarks;
  private final char[] buffer = new char[1 << 13];
  private final StringBuilder line = new StringBuilder();
  private int at;
  private int end;
  private boolean afterReturn;
  private long number;
  private long passedOver;

  MarketLines(Source source, ReadOptions options, Remarks remarks) throws IOException {
    text = Encodings.open(source, options);
    this.remarks = remarks;
  }

  /** Returns the number of the last line read, from 1. */
  long number() {
    return number;
  }

  /** Returns the next line that is not blank, nor if so asked a % comment, or null at the end. */
  @Nullable String next(boolean pastComments) throws IOException {
    while (fill()) {
      int first = 0;
      while (first < line.length() && line.charAt(first) <= ' ') {
        first++;
      }
      if (first < line.length() && !(pastComments && line.charAt(first) == '%')) {
        return line.toString();
      }
      passedOver += line.length() + 1;
      if (passedOver > MOST_PASSED_OVER) {
        throw remarks.refusal(
            number,
            "comments and blank lines may have at most 100,000,000 characters in all. Delete them.");
      }
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private boolean fill() throws IOException {
    line.setLength(0);
    number++;
    while (hasMore()) {
      char next = buffer[at++];
      boolean endsLastLine = afterReturn && next == '\n';
      afterReturn = next == '\r';
      if (next != '\n' && next != '\r') {
        if (line.length() == LONGEST_LINE) {
          throw remarks.refusal(
              number, "a line may have at most 1,000,000 characters. Shorten or split it.");
        }
        line.append(next);
      } else if (!endsLastLine) {
        return true;
      }
    }
    return !line.isEmpty();
  }

  private boolean hasMore() throws IOException {
    if (at >= end) {
      at = 0;
      end = text.read(buffer);
    }
    return at < end;
  }
}
