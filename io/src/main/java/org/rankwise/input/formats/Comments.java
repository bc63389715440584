package org.rankwise.input.formats;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells comments from the rows whose first field starts with #. */
final class Comments {
  /** The lines around the table in GEO's series-matrix and SOFT files. */
  private static final Pattern ANNOTATION =
      Pattern.compile(
          "(?i)\"?(!(series|sample|platform|dataset|database|subset|annotation)_"
              + "|\\^(series|sample|platform|dataset|database|subset|annotation)\\b)");

  private static final Pattern PROSE = Pattern.compile("\\s*#([#\\s]|$)");
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("(?i)#(N/A|DIV/0!|VALUE!|REF!|NAME\\?|NUM!|NULL!)");
  private static final Pattern NUMBER_OR_COLOUR = Pattern.compile("\\d+|\\p{XDigit}{6}");
  private static final Pattern REMARK = Pattern.compile("(?s)(?:(\\S+)\\s+)?#([\\s\\p{L}].*)?");

  private final ReadOptions options;
  private final boolean idsAreMarked;
  private final boolean numberedIds;
  private final boolean annotated;

  /** Learns from a file's first lines what its ids look like. */
  Comments(List<Line> sample, ReadOptions options) {
    this.options = options;
    List<Line> rows = sample.stream().filter(line -> line.size() > 1 && !isProse(line)).toList();
    List<Line> plain = rows.stream().filter(line -> !isMarked(line, options)).toList();
    long plainData = plain.stream().filter(Line::hasFigures).count();
    boolean allMarked =
        rows.size() > 2 * plain.size()
            && isMarked(rows.get(rows.size() - 1), options)
            && plainData <= 1;
    annotated =
        sample.stream()
            .filter(line -> line.extent() > 0 && !line.startsWith('#'))
            .limit(1)
            .anyMatch(Comments::isAnnotation);
    idsAreMarked = allMarked || markedRowsPrevail(rows, options);
    numberedIds =
        sample.stream()
            .anyMatch(
                line ->
                    Numbers.resemblesNumber(line.text(0))
                        || NUMBER_OR_COLOUR.matcher(line.text(0)).matches());
  }

  /** Tells whether, as with hashtags, rows with # are over twice as many as those without. */
  private static boolean markedRowsPrevail(List<Line> rows, ReadOptions options) {
    List<Line> data =
        rows.stream()
            .filter(line -> line.hasFigures() && line.size() == rows.get(rows.size() - 1).size())
            .toList();
    long plain = data.stream().filter(line -> !isMarked(line, options)).count();
    return data.size() > 3 * plain;
  }

  static boolean isAnnotation(String text) {
    return ANNOTATION.matcher(text).lookingAt();
  }

  static boolean isAnnotation(Line line) {
    return (line.startsWith('!') || line.startsWith('^')) && isAnnotation(line.text(0));
  }

  /** Tells whether text starts as no id would: with # alone, before a space, or doubled. */
  static boolean isProse(String text) {
    return PROSE.matcher(text).lookingAt();
  }

  static boolean isProse(Line line) {
    return line.startsWith('#') && isProse(line.text(0));
  }

  /** Tells whether a line starts with a # that is not part of a spelling of a hole or an error. */
  static boolean isMarked(Line line, ReadOptions options) {
    return line.startsWith('#')
        && !SPREADSHEET_ERROR.matcher(line.text(0)).matches()
        && !options.missing.contains(line.text(0));
  }

  /** Tells whether a line is a comment, given whether it has the table's number of fields. */
  boolean isComment(Line line, boolean fits) {
    if (!isMarked(line, options)) {
      // Elsewhere than in a GEO file, a line that fits the table is a row with an odd id.
      return isAnnotation(line) && (annotated || !fits);
    }
    if (!fits || Boolean.FALSE.equals(options.comments)) {
      return !fits;
    }
    if (line.startsQuoted()) {
      // A spreadsheet quotes a comment that holds the separator.
      return isProse(line) && line.extent() == 1 && line.size() > 1;
    }
    if (options.comments != null || isProse(line)) {
      return true;
    }
    // Among names, #5 is "number 5", and cannot be a row named 5 that was commented out.
    return !idsAreMarked
        && (numberedIds || !NUMBER_OR_COLOUR.matcher(line.text(0).substring(1)).matches());
  }

  /** Tells whether a comment seems to follow a line's values. */
  static boolean hasRemark(Line line) {
    return IntStream.range(1, line.size())
        .anyMatch(field -> line.holds(field, '#') && REMARK.matcher(line.text(field)).matches());
  }

  /** Removes a comment that follows the last value of a row, as in "2.5 # checked". */
  static void cutRemark(Line line, int width) {
    int last = width - 1;
    if (width > 0 && line.size() >= width && line.holds(last, '#')) {
      Matcher remark = REMARK.matcher(line.text(last));
      String value = remark.matches() ? remark.group(1) : null;
      if (value != null && !ColumnSample.isWord(value)) {
        line.truncate(last);
        line.add(value);
      }
    } else if (line.size() > width && isProse(line.text(width)) && line.hasFigures()) {
      line.truncate(width);
    }
  }
}
