package org.rankwise.output.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;

/** Spells numbers with the fewest digits that read back exactly, the same in every locale. */
public final class NumberText {
  private NumberText() {}

  /** Returns Java's spelling, such as 1.0E-5 or NaN, several times faster than Java 17 does. */
  public static String shortest(double value) {
    return NumberOutput.toString(value, true);
  }

  /** Returns the spelling for a table: 3 and 0.00066 as people type them, and NA for NaN. */
  public static String cell(double value) {
    if (Double.isNaN(value)) {
      return "NA";
    }
    String text = shortest(value);
    if (text.contains("E") && Math.abs(value) >= 1e-6 && Math.abs(value) < 1e15) {
      return new BigDecimal(text).stripTrailingZeros().toPlainString();
    }
    return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
  }
}
