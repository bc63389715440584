package org.rankwise.input.formats;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rankwise.core.check.Wording;

/** How one file spells its numbers and its missing values. */
public final class Numbers {
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "missing", "\\n", ".",
          "?");

  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}(_\\d{3})+(\\.\\d*)?");
  private static final Pattern GROUP_SPACE = Pattern.compile("[ '\u00a0\u202f]");
  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?(inf|infinity|\u221e)");
  private static final Pattern ACCOUNTING = Pattern.compile("\\([\\d.,]+\\)|[\\d.,]+-");
  private static final String LIMIT_WORDS =
      "(below |under |above |[<>] ?)?([lu]?lo[dq]|mdl|(detection|quantification) limit|limit of \\w+)"
          + "|bdl|blq|bql|blo[dq]|[<>] ?(dl|rl)|below detection|not detected|non-?detect";
  private static final Pattern LIMIT_WORD = Pattern.compile("(?i)" + LIMIT_WORDS);
  private static final Pattern BOUND = Pattern.compile("[<>\u2264\u2265\uff1c\uff1e][^<>]+");

  /** Up to this many digits, a whole number and a power of ten are both exact as doubles. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN =
      IntStream.rangeClosed(0, EXACT_DIGITS).mapToDouble(power -> Math.pow(10, power)).toArray();

  private final char decimal;
  private final boolean grouped;
  private final Set<String> missingWords;
  private final double[] missingCodes;

  /**
   * Describes a file's spelling.
   *
   * @param grouped whether the other of point and comma is known to mark thousands
   * @param declaredMissing words or numbers that mark a hole, beside the usual ones
   */
  public Numbers(char decimal, boolean grouped, List<String> declaredMissing) {
    this.decimal = decimal;
    this.grouped = grouped;
    missingWords = Set.copyOf(declaredMissing);
    missingCodes =
        declaredMissing.stream().mapToDouble(this::parse).filter(Double::isFinite).toArray();
  }

  /**
   * Tells whether text is a number under some convention: a sign, digits with any marks among them,
   * and an exponent. Every sampled field comes here, which is too many for a pattern.
   */
  public static boolean resemblesNumber(String text) {
    int at = pastOne(text, pastOne(text, 0, "+\u2212-"), ".,");
    if (pastDigits(text, at) == at) {
      return false;
    }
    for (int before = -1; before < at; ) {
      before = at;
      at = pastOne(text, pastDigits(text, at), ".,'\u00a0\u202f");
    }
    if (pastOne(text, at, "eE") == at) {
      return at == text.length();
    }
    int exponent = pastOne(text, at + 1, "+-");
    return exponent < text.length() && pastDigits(text, exponent) == text.length();
  }

  private static int pastOne(String text, int at, String any) {
    return at < text.length() && any.indexOf(text.charAt(at)) >= 0 ? at + 1 : at;
  }

  private static int pastDigits(String text, int from) {
    int at = from;
    while (at < text.length() && isDigit(text.charAt(at))) {
      at++;
    }
    return at;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /** Tells whether text is TRUE or FALSE, in any case. */
  public static boolean isLogical(String text) {
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
  }

  /** Tells whether text gives a bound in place of a value, as a laboratory's "below 0.5" does. */
  public static boolean isCensored(String text) {
    return BOUND.matcher(text).matches() || namesLimit(text);
  }

  /** Tells whether text names a limit of detection, as LOD does. */
  static boolean namesLimit(String text) {
    return LIMIT_WORD.matcher(text).matches();
  }

  /** Returns the same spelling of numbers with other spellings of a hole. */
  Numbers withMissing(List<String> declaredMissing) {
    return new Numbers(decimal, grouped, declaredMissing);
  }

  /** Tells whether the user declared this text to mark a hole. */
  public boolean isDeclaredMissing(String text) {
    return missingWords.contains(text);
  }

  static boolean isMissing(String text, Collection<String> declared) {
    boolean figure = !text.isEmpty() && isDigit(text.charAt(text.length() - 1));
    return (!figure && MISSING.contains(text.toLowerCase(Locale.ROOT))) || declared.contains(text);
  }

  /** Tells whether text marks a hole. */
  public boolean isMissing(String text) {
    return isMissing(text, missingWords);
  }

  /** Tells whether a number was declared to mark a hole, as -999 may be. */
  public boolean isMissing(double value) {
    for (double code : missingCodes) {
      if (value == code) {
        return true;
      }
    }
    return false;
  }

  /** Returns the number, which may be infinite, or NaN for text that is no number. */
  public double parse(String text) {
    char other = decimal == '.' ? ',' : '.';
    String plain = text.replace('\u2212', '-');
    if (plain.indexOf('_') >= 0 || (!grouped && plain.indexOf(other) >= 0)) {
      return Double.NaN;
    }
    plain = plain.replace(other, '_').replace(decimal, '.');
    if (PLAIN.matcher(plain).matches()) {
      return NumberInput.parseDouble(plain, true);
    }
    plain = GROUP_SPACE.matcher(plain).replaceAll("_");
    if (GROUPED.matcher(plain).matches()) {
      return NumberInput.parseDouble(plain.replace("_", ""), true);
    }
    return INFINITE.matcher(plain).matches() ? Double.POSITIVE_INFINITY : Double.NaN;
  }

  /** As {@link #parse(String)}, but with no allocation for the usual spellings. */
  double parse(Line line, int field) {
    if (line.isEmpty(field)) {
      return Double.NaN;
    }
    char[] chars = line.chars();
    int start = line.start(field);
    int end = start + line.length(field);
    boolean negative = chars[start] == '-';
    long whole = 0;
    int digits = 0;
    int point = -1;
    for (int at = negative ? start + 1 : start; at < end; at++) {
      char c = chars[at];
      if (c >= '0' && c <= '9') {
        whole = 10 * whole + (c - '0');
        digits++;
      } else if (c == decimal && point < 0) {
        point = digits;
      } else {
        return c == 'N' ? Double.NaN : parse(line.text(field));
      }
    }
    if (digits > 0 && digits <= EXACT_DIGITS) {
      double size = point < 0 ? (double) whole : whole / POWERS_OF_TEN[digits - point];
      return negative ? -size : size;
    }
    return digits > 0 && decimal == '.'
        ? NumberInput.parseDouble(chars, start, end - start, true)
        : parse(line.text(field));
  }

  /** Names a decimal mark under which the text is a number, if there is one. */
  private String decimalAdvice(String text) {
    for (char mark : new char[] {decimal, decimal == '.' ? ',' : '.'}) {
      if (Double.isFinite(new Numbers(mark, true, List.of()).parse(text))) {
        String name = mark == '.' ? "point" : "comma";
        return ", or if decimals follow a %s throughout, give --decimal %s.".formatted(name, name);
      }
    }
    return ".";
  }

  /** Says why text that is not missing has no finite value, and what to do. */
  public String complaint(String text) {
    String shown = Wording.quoted(text);
    if (isCensored(text)) {
      return shown
          + " is a censored value. It is not missing at random: as a hole it would lose its bound and bias the fit. Bounds are not taken here, so put a number in its place, such as the limit or half of a lower limit, and see how much the results depend on that choice.";
    }
    if (Double.isInfinite(parse(text))) {
      return shown + " is infinite. Correct it, or mark it as missing with NA.";
    }
    if (resemblesNumber(text)) {
      return shown
          + " is not a number with the decimal mark '"
          + decimal
          + "'. Correct it"
          + decimalAdvice(text);
    }
    if (ACCOUNTING.matcher(text).matches()) {
      return shown + " is not a number. If it is negative, write it with a minus sign in front.";
    }
    return shown + " is not a number. Correct it, or if it marks a hole, say so with --missing.";
  }
}
