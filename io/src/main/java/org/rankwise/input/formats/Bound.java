package org.rankwise.input.formats;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A censored cell, which gives a limit in place of a value.
 *
 * @param below whether the value lies at or below the limit, and not at or above it
 */
public record Bound(boolean below, double limit) {
  private static final String BELOW = "<\u2264\u2a7d\uff1c";
  private static final String ABOVE = ">\u2265\u2a7e\uff1e";
  private static final Pattern SIGN = Pattern.compile("[" + BELOW + ABOVE + "]=?\\h*");

  /** Tells whether a character says on which side of a limit a value lies. */
  static boolean isSign(char c) {
    return BELOW.indexOf(c) >= 0 || ABOVE.indexOf(c) >= 0;
  }

  /** Returns the bound that text gives with a sign and a finite number, or null. */
  static @Nullable Bound parse(String text, Numbers spelling) {
    Matcher sign = SIGN.matcher(text);
    double limit = sign.lookingAt() ? spelling.parse(text.substring(sign.end())) : Double.NaN;
    return Double.isFinite(limit) ? new Bound(BELOW.indexOf(text.charAt(0)) >= 0, limit) : null;
  }

  /** Returns the number of a bound, and any other text as it is. */
  static String unsigned(String text) {
    if (text.isEmpty() || !isSign(text.charAt(0))) {
      return text;
    }
    String rest = SIGN.matcher(text).replaceFirst("");
    return Numbers.resemblesNumber(rest) ? rest : text;
  }

  /** Returns a field as the detection of a file's layout should see it. */
  static String seen(String text, ReadOptions options) {
    return options.censored.isEmpty() ? text : unsigned(text);
  }
}
