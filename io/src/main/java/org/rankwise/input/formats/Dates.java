package org.rankwise.input.formats;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the usual spellings of a date, a month or a quarter. */
public final class Dates {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(.+?),?[ T](\\d\\d?):(\\d\\d)(?::(\\d\\d)(\\.\\d+)?)? ?([AP]M)? ?(Z|UTC|[+-]\\d\\d:?\\d\\d)?");
  private static final Pattern QUARTER =
      Pattern.compile("(?i)(\\d{4})[ -]?Q([1-4])|Q([1-4])[ -]?(\\d{4})");
  private static final Pattern PARTS =
      Pattern.compile("(\\p{Alnum}{1,9})[-/., ]+(\\p{Alnum}{1,9})(?:[-/., ]+(\\d{1,4}))?");

  /** The months of Stata and of official statistics, such as 2020m1, and Stata's 31jan2020. */
  private static final Pattern MONTH = Pattern.compile("(?i)(\\d{4})[ -]?M(\\d\\d?)");

  private static final Pattern UNSPACED = Pattern.compile("(\\d\\d?)(\\p{Alpha}{3})(\\d{2,4})");

  /** As in POSIX, the two-digit years 69 to 99 are in the twentieth century. */
  private static final int CENTURY_PIVOT = 69;

  private Dates() {}

  /** Returns a time as ISO text, without the clock at midnight. */
  public static String label(LocalDateTime time) {
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }

  /**
   * Returns the start of the period that text names, in UTC if it has an offset.
   *
   * @param dayFirst whether 01/02/2020 is in February
   */
  public static Optional<LocalDateTime> parse(String text, boolean dayFirst) {
    try {
      Matcher clock = CLOCK.matcher(text);
      if (!clock.matches()) {
        return date(text, dayFirst).map(LocalDate::atStartOfDay);
      }
      return date(clock.group(1), dayFirst).map(day -> at(day, clock));
    } catch (DateTimeException | NumberFormatException noSuchDate) {
      return Optional.empty();
    }
  }

  private static LocalDateTime at(LocalDate day, Matcher clock) {
    int hour = Integer.parseInt(clock.group(2));
    if (clock.group(6) != null) {
      hour = hour % 12 + (clock.group(6).equalsIgnoreCase("PM") ? 12 : 0);
    }
    String offset = Objects.requireNonNullElse(clock.group(7), "Z");
    double fraction = Double.parseDouble(Objects.requireNonNullElse(clock.group(5), "0"));
    int second = Integer.parseInt(Objects.requireNonNullElse(clock.group(4), "0"));
    return day.atTime(hour, Integer.parseInt(clock.group(3)), second)
        .plusNanos(Math.round(1e9 * fraction))
        .minusSeconds(offset.length() > 3 ? ZoneOffset.of(offset).getTotalSeconds() : 0);
  }

  private static Optional<LocalDate> date(String text, boolean dayFirst) {
    Matcher quarter = QUARTER.matcher(text);
    if (quarter.matches()) {
      boolean yearFirst = quarter.group(1) != null;
      return of(
          quarter.group(yearFirst ? 1 : 4),
          3 * Integer.parseInt(quarter.group(yearFirst ? 2 : 3)) - 2,
          "1");
    }
    Matcher numbered = MONTH.matcher(text);
    if (numbered.matches()) {
      return of(numbered.group(1), month(numbered.group(2)), "1");
    }
    Matcher unspaced = UNSPACED.matcher(text);
    Matcher parts = unspaced.matches() ? unspaced : PARTS.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String first = parts.group(1);
    String second = parts.group(2);
    String third = parts.group(3);
    if (first.matches("\\d{4}")) {
      return of(first, month(second), third == null ? "1" : third);
    }
    if (third == null) {
      return isWord(first) || second.length() == 4
          ? of(second, month(first), "1")
          : Optional.empty();
    }
    return isWord(second) || (dayFirst && !isWord(first))
        ? of(third, month(second), first)
        : of(third, month(first), second);
  }

  private static Optional<LocalDate> of(String year, int month, String day) {
    int number = Integer.parseInt(year);
    if (year.length() == 2) {
      number += number < CENTURY_PIVOT ? 2000 : 1900;
    }
    return year.length() % 2 == 0
        ? Optional.of(LocalDate.of(number, month, Integer.parseInt(day)))
        : Optional.empty();
  }

  private static int month(String text) {
    return Stream.of(Month.values())
        .filter(
            month -> text.length() >= 3 && month.name().startsWith(text.toUpperCase(Locale.ROOT)))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElseGet(() -> Integer.parseInt(text));
  }

  private static boolean isWord(String text) {
    return Character.isLetter(text.charAt(0));
  }
}
