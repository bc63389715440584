package org.rankwise.input.formats;

import java.io.IOException;
import java.io.Reader;

/** Text that is refused as soon as one of its lines is longer than the limit. */
final class BoundedLines extends Reader {
  private static final int CHUNK = 1 << 16;

  private final TextCursor.Opener opener;
  private final Reader text;
  private long position;
  private long lineStart;

  BoundedLines(TextCursor.Opener opener) throws IOException {
    this.opener = opener;
    text = opener.open();
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = text.read(buffer, offset, Math.min(length, CHUNK));
    // Only the two ends of a chunk are looked at, which costs an ordinary file nothing.
    int first = 0;
    while (first < count && !TextCursor.endsLine(buffer[offset + first])) {
      first++;
    }
    if (position + first - lineStart > Limits.LINE_CHARACTERS) {
      throw Limits.longLine(lineNumber());
    }
    for (int at = count - 1; at >= first; at--) {
      if (TextCursor.endsLine(buffer[offset + at])) {
        lineStart = position + at + 1;
        break;
      }
    }
    position += Math.max(count, 0);
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private long lineNumber() throws IOException {
    try (TextCursor again = new TextCursor(opener.open())) {
      while (again.position() < lineStart && again.nextLine(1) != null) {
        // Only the count is wanted.
      }
      return again.lineNumber() + 1;
    }
  }
}
