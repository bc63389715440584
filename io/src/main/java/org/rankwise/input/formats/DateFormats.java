package org.rankwise.input.formats;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A workbook stores a date as a count of days, which only its number format tells from a number.
 */
final class DateFormats {
  private static final double LAST_SERIAL_DAY = 2_958_465;
  private static final int SECONDS_PER_DAY = 86_400;

  /** The 1900 system counts a 29 February 1900, which never was. */
  private static final int FIRST_OF_MARCH_1900 = 61;

  private static final Pattern ELAPSED = Pattern.compile("\\[(h+|m+|s+)]");
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]\\[]*]|[\\\\_*!].");
  private static final Pattern WORDS = Pattern.compile("general|standard|boolean|am/pm|a/p");
  private static final Pattern DIGITS = Pattern.compile("[0#?]");

  /** Days, years, named months, the years of an era, and the Thai day, month and year. */
  private static final Pattern CALENDAR =
      Pattern.compile("[dy\u0e27\u0e14\u0e1b]|mmm|\\bg*e+\\b|bb");

  /** Beside hours or seconds, m is the minute. */
  private static final Pattern MONTH_ALONE = Pattern.compile("[^hsm]*mm?[^hsm]*");

  private DateFormats() {}

  /** Tells whether a built-in format shows a date in some locale: Western, East Asian or Thai. */
  static boolean showsDate(int id) {
    return (id >= 14 && id <= 17)
        || id == 22
        || (id >= 27 && id <= 31)
        || (id >= 34 && id <= 36)
        || (id >= 50 && id <= 58)
        || (id >= 71 && id <= 74)
        || id == 77
        || id == 81;
  }

  /** Tells whether a format code shows a date. A time of day or a duration is a number. */
  static boolean showsDate(String code) {
    String marked = ELAPSED.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("h");
    String bare = WORDS.matcher(LITERALS.matcher(marked).replaceAll(" ")).replaceAll(" ");
    return Stream.of(bare.replaceAll("s[.,]0+", "s").split(";", -1))
        .filter(section -> !DIGITS.matcher(section).find())
        .anyMatch(
            section -> CALENDAR.matcher(section).find() || MONTH_ALONE.matcher(section).matches());
  }

  /** Returns the time, to the second, unless the count lies outside the workbook's calendar. */
  static Optional<LocalDateTime> time(double days, boolean from1904) {
    if (days < (from1904 ? 0 : 1) || days >= LAST_SERIAL_DAY + 1) {
      return Optional.empty();
    }
    LocalDate origin =
        from1904
            ? LocalDate.of(1904, 1, 1)
            : LocalDate.of(1899, 12, days < FIRST_OF_MARCH_1900 ? 31 : 30);
    return Optional.of(origin.atStartOfDay().plusSeconds(Math.round(days * SECONDS_PER_DAY)));
  }
}
