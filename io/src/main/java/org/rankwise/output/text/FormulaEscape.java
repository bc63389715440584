package org.rankwise.output.text;

import java.util.regex.Pattern;

/** Keeps a name such as =SUM(A1) from running as a formula when a spreadsheet opens our files. */
public final class FormulaEscape {
  // Apostrophes already in front count, so that every escape can be undone.
  private static final Pattern FORMULA = Pattern.compile("'*[=+@\t\r-]");
  private static final Pattern SIGNED_NUMBER = Pattern.compile("[+-]\\d+(\\.\\d+)?");

  private FormulaEscape() {}

  /** Puts an apostrophe before a name that a spreadsheet would evaluate. */
  public static String apply(String name) {
    return needsEscape(name) ? "'" + name : name;
  }

  /** Undoes {@link #apply}. */
  public static String undo(String field) {
    return field.startsWith("'") && needsEscape(field.substring(1)) ? field.substring(1) : field;
  }

  private static boolean needsEscape(String name) {
    return FORMULA.matcher(name).lookingAt() && !SIGNED_NUMBER.matcher(name).matches();
  }
}
