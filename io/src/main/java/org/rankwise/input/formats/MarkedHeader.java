package org.rankwise.input.formats;

import java.util.List;
import java.util.Optional;
import org.rankwise.input.formats.HeaderRule.Answer;

/** Finds a header such as "#id,a,b" among the comments above a table that has no other. */
final class MarkedHeader {
  private MarkedHeader() {}

  /**
   * Returns the comment that names the columns, if one does.
   *
   * @param sample the first lines, with their comments
   * @param lines the same without them
   * @param declared whether the user said that there is a header
   */
  static Optional<Line> find(
      List<Line> sample, List<Line> lines, Layout shape, HeaderRule rule, boolean declared) {
    List<Line> table = lines.stream().dropWhile(line -> isTitle(line, shape)).toList();
    if (table.isEmpty()) {
      return Optional.empty();
    }
    Line first = table.get(0);
    // A line that does not fit may be R's header, and a comment above it is then only that.
    long lastMisfit =
        lines.stream()
            .takeWhile(line -> line.number() < first.number())
            .filter(line -> !shape.fits(line))
            .mapToLong(Line::number)
            .max()
            .orElse(0);
    List<Line> candidates =
        sample.stream()
            .takeWhile(line -> line.number() < first.number())
            .filter(line -> line.number() > lastMisfit)
            .filter(
                line ->
                    namesEveryField(line, first, shape)
                        && line.startsWith('#')
                        && !lines.contains(line))
            .filter(line -> shape.width() > 1 || line.text(0).matches("#\\s*\\S+"))
            .filter(
                line ->
                    shape.judge(rule, line, table) != Answer.DATA
                        || (declared && !Comments.isProse(line)))
            .toList();
    if (candidates.isEmpty()) {
      return Optional.empty();
    }
    Line header =
        candidates.stream()
            .filter(line -> ColumnSample.namesIds(line.text(0)))
            .findFirst()
            .orElse(candidates.get(candidates.size() - 1));
    List<Line> below = table.subList(1, table.size());
    boolean names =
        shape.isFull(first)
            && !below.isEmpty()
            && first.filled().mapToObj(first::text).allMatch(MarkedHeader::couldBeName);
    boolean ownHeader =
        names
            && (shape.hasWordsOverNumbers(first, below)
                || (Comments.isProse(header) && shape.judge(rule, first, below) == Answer.HEADER));
    return ownHeader ? Optional.empty() : Optional.of(header);
  }

  /** The last columns may have names but no values, and so lie beyond the measured width. */
  private static boolean namesEveryField(Line line, Line row, Layout shape) {
    return shape.isFull(line) || (line.size() == row.size() && line.filled().count() == row.size());
  }

  private static boolean couldBeName(String text) {
    return ColumnSample.isWord(text) || ColumnSample.isWhole(text);
  }

  private static boolean isTitle(Line line, Layout shape) {
    return !shape.fits(line)
        || (shape.width() > 1 && line.extent() == 1 && ColumnSample.isWord(line.text(0)));
  }
}
