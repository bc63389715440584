package org.rankwise.input.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A sample of a file's first lines with text. However long, a preamble does not crowd it. */
final class TopLines {
  private static final int MOST_LINES = 1000;
  private static final int LEAST_LINES = 60;
  private static final int FIELDS = 50_000;

  /** Long texts say little about a layout, so the sample ends once it holds this much of them. */
  private static final int MOST_LONG_TEXT = 8_000_000;

  private static final int LONG_FIELD = 1000;
  private static final int LEAST_LINES_OF_LONG_TEXT = 3;

  /** Any of the last comments above a table could be its header. */
  private static final int COMMENTS_KEPT = 20;

  private final List<Line> lines = new ArrayList<>();
  private final Set<Long> afterGap = new HashSet<>();
  private final Limits.LineCount count = new Limits.LineCount();
  private final ReadOptions options;
  private final boolean sheet;
  private long previous;
  private boolean gap;
  private int comments;
  private long longText;

  TopLines(LineSource source, long firstLine, long lastLine, ReadOptions options)
      throws IOException {
    this.options = options;
    sheet = source.separator().isEmpty();
    source.scan(lastLine, line -> line.number() < firstLine || add(line));
  }

  List<Line> lines() {
    return lines;
  }

  /** Tells whether a blank line stands between this line and the one above. */
  boolean followsGap(Line line) {
    return afterGap.contains(line.number());
  }

  private boolean add(Line line) {
    // A sheet does not list its empty rows.
    gap |= line.isBlank() || (sheet && line.number() > previous + 1);
    previous = line.number();
    if (line.isBlank() || Comments.isAnnotation(line)) {
      count.idle(line.number());
      return true;
    }
    boolean prose = Comments.isProse(line) && !Boolean.FALSE.equals(options.comments);
    if (prose || (line.size() == 1 && Comments.isMarked(line, options))) {
      count.idle(line.number());
      if (++comments > COMMENTS_KEPT) {
        longText -= longText(lines.remove(lines.size() - COMMENTS_KEPT));
      }
      keep(line);
      return true;
    }
    count.row(line.number());
    keep(line);
    if (gap) {
      afterGap.add(line.number());
    }
    gap = false;
    comments = 0;
    if (longText > MOST_LONG_TEXT) {
      return count.rows() < LEAST_LINES_OF_LONG_TEXT;
    }
    return count.rows() < Math.max(LEAST_LINES, Math.min(MOST_LINES, FIELDS / (line.size() + 1)));
  }

  private void keep(Line line) {
    lines.add(line.copy());
    longText += longText(line);
  }

  private static int longText(Line line) {
    return line.filled().map(line::length).filter(length -> length > LONG_FIELD).sum();
  }
}
