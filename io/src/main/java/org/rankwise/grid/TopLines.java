package org.rankwise.grid;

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
        lines.remove(lines.size() - COMMENTS_KEPT);
      }
      lines.add(line.copy());
      return true;
    }
    count.row(line.number());
    lines.add(line.copy());
    if (gap) {
      afterGap.add(line.number());
    }
    gap = false;
    comments = 0;
    return count.rows() < Math.max(LEAST_LINES, Math.min(MOST_LINES, FIELDS / (line.size() + 1)));
  }
}
