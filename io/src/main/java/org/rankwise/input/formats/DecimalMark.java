package org.rankwise.input.formats;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.rankwise.core.check.Wording;

/** Finds whether a file writes 1.5 or 1,5, and refuses one in which 1,234 could be either. */
final class DecimalMark {
  private static final Pattern MAYBE_THOUSANDS =
      Pattern.compile("[+\u2212-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private long points;
  private long commas;
  private boolean grouped;
  private boolean unsurePoint;
  private boolean unsureComma;
  private String example = "";
  private long exampleLine;

  private DecimalMark() {}

  static Numbers of(
      List<Line> sample, Optional<Character> separator, ReadOptions options, Remarks remarks) {
    if (options.decimal != null || separator.isEmpty()) {
      return new Numbers(
          Objects.requireNonNullElse(options.decimal, '.'),
          options.decimal != null,
          options.missing);
    }
    DecimalMark seen = new DecimalMark();
    for (Line line : sample) {
      line.filled()
          .forEach(field -> seen.count(Bound.seen(line.text(field), options), line.number()));
    }
    return new Numbers(seen.choose(separator.get() == ';', remarks), seen.grouped, options.missing);
  }

  static boolean mayMarkThousands(String number) {
    int mark = number.length() - 4;
    return mark > 0
        && ".,".indexOf(number.charAt(mark)) >= 0
        && MAYBE_THOUSANDS.matcher(number).matches();
  }

  private void count(String text, long line) {
    int point = text.lastIndexOf('.');
    int comma = text.lastIndexOf(',');
    if (point == comma || !Numbers.resemblesNumber(text)) {
      return;
    }
    if (mayMarkThousands(text)) {
      unsurePoint |= point >= 0;
      unsureComma |= comma >= 0;
      example = text;
      exampleLine = line;
    } else if (text.indexOf(point > comma ? '.' : ',') == Math.max(point, comma)) {
      // A mark that occurs twice, as in the date 01.02.2020, is no decimal mark.
      points += point > comma ? 1 : 0;
      commas += comma > point ? 1 : 0;
      grouped |= point >= 0 && comma >= 0;
    }
  }

  /** Semicolons are the custom where the decimal mark is a comma. */
  private char choose(boolean semicolons, Remarks remarks) {
    if (points != commas) {
      return points > commas ? '.' : ',';
    }
    if (semicolons ? unsurePoint : unsureComma) {
      throw remarks.refusal(
          exampleLine,
          "the mark in "
              + Wording.quoted(example)
              + " could be for decimals or for thousands. Give --decimal point or --decimal comma.");
    }
    return semicolons ? ',' : '.';
  }
}
