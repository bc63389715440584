package org.rankwise.input.tables;

import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.rankwise.core.check.Wording;
import org.rankwise.input.formats.Dates;
import org.rankwise.input.formats.Grid;
import org.rankwise.input.formats.Grid.Column;
import org.rankwise.input.formats.Line;
import org.rankwise.output.text.NumberText;

/** Puts a column of numbers or dates in order. Two spellings of one time are one period. */
final class TimeReader {
  private static final double NANOS_PER_DAY = 86_400e9;

  /** A year with its month, week or day, such as 202001 or 20200131. */
  private static final Pattern PACKED_DATE =
      Pattern.compile("(19|20)\\d\\d([0-5]\\d|[01]\\d[0-3]\\d)");

  private record Period(double position, String name) {}

  private TimeReader() {}

  static NamedColumns.Times read(Grid grid, Column column, List<Line> lines) {
    Map<String, Line> firstSeen = new LinkedHashMap<>();
    lines.forEach(line -> firstSeen.putIfAbsent(line.text(column.field()), line));
    long numbers =
        firstSeen.keySet().stream()
            .filter(text -> Double.isFinite(grid.numbers(column).parse(text)))
            .count();
    boolean numeric = 2 * numbers >= firstSeen.size();
    grid.remarks()
        .refuseIf(
            numeric && grid.options().dayFirst != null, "--date-order", "times that are numbers");
    if (firstSeen.keySet().stream().allMatch(PACKED_DATE.asMatchPredicate())) {
      grid.remarks()
          .warn(
              "times like "
                  + Wording.quoted(lines.get(0).text(column.field()))
                  + " are read as plain numbers, so a turn of the year is a long gap. If they are dates, write them as 2020-01-31, 2020-01 or 2020Q1.");
    }
    boolean dayFirst = !numeric && dayFirst(grid, column, firstSeen);
    Map<String, Period> periods = new HashMap<>();
    firstSeen.forEach(
        (text, line) ->
            periods.put(
                text, numeric ? number(grid, column, line) : date(grid, column, line, dayFirst)));
    List<Period> sorted =
        periods.values().stream()
            .distinct()
            .sorted(Comparator.comparingDouble(Period::position))
            .toList();
    double[] positions = sorted.stream().mapToDouble(Period::position).toArray();
    int[] index =
        lines.stream()
            .mapToInt(
                line ->
                    Arrays.binarySearch(
                        positions,
                        Objects.requireNonNull(periods.get(line.text(column.field()))).position()))
            .toArray();
    return new NamedColumns.Times(
        new NamedColumns.Labels(sorted.stream().map(Period::name).toList(), index), positions);
  }

  private static Period number(Grid grid, Column column, Line line) {
    // Adding zero turns -0 into 0.
    double value = grid.number(line, column) + 0.0;
    if (Double.isNaN(value)) {
      throw grid.refusal(line, column, "the time is missing. Fill it in or delete the line.");
    }
    return new Period(value, NumberText.cell(value));
  }

  private static Period date(Grid grid, Column column, Line line, boolean dayFirst) {
    String text = line.text(column.field());
    LocalDateTime time =
        Dates.parse(text, dayFirst)
            .orElseThrow(
                () ->
                    grid.refusal(
                        line,
                        column,
                        Wording.quoted(text)
                            + " is not a date like the others. Write it as 2020-01-31."));
    return new Period(
        time.toLocalDate().toEpochDay() + time.toLocalTime().toNanoOfDay() / NANOS_PER_DAY,
        Dates.label(time));
  }

  /** One date that can be read in only one way settles the order for the whole column. */
  private static boolean dayFirst(Grid grid, Column column, Map<String, Line> dates) {
    Boolean declared = grid.options().dayFirst;
    if (declared != null) {
      return declared;
    }
    Line ambiguous = null;
    for (Map.Entry<String, Line> date : dates.entrySet()) {
      Optional<LocalDateTime> dayThenMonth = Dates.parse(date.getKey(), true);
      Optional<LocalDateTime> monthThenDay = Dates.parse(date.getKey(), false);
      if (dayThenMonth.isPresent() != monthThenDay.isPresent()) {
        return dayThenMonth.isPresent();
      }
      // Nobody puts the month first in a date with points.
      if (ambiguous == null
          && !dayThenMonth.equals(monthThenDay)
          && !date.getKey().matches("\\d+\\.\\d+\\..*")) {
        ambiguous = date.getValue();
      }
    }
    if (ambiguous != null) {
      throw grid.refusal(
          ambiguous,
          column,
          Wording.quoted(ambiguous.text(column.field()))
              + " could start with the day or the month. Give --date-order dmy or --date-order mdy.");
    }
    return true;
  }
}
