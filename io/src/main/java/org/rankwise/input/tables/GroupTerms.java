package org.rankwise.input.tables;

import java.util.regex.Pattern;

/** Names the term of a column of labels, so that a saved fit tells which column it needs. */
public final class GroupTerms {
  private static final String SUFFIX = "_groups";

  /** The names of the other terms and parameters, and whatever the suffix makes of them. */
  private static final Pattern TAKEN =
      Pattern.compile("(B|L|intercept|offset|row effects|cut|noise|dispersion)(" + SUFFIX + ")*");

  private GroupTerms() {}

  /** Returns the name of a column's term. */
  public static String of(String column) {
    return TAKEN.matcher(column).matches() ? column + SUFFIX : column;
  }

  /** Returns the column that a term is named after. */
  public static String columnOf(String term) {
    return TAKEN.matcher(term).matches() && term.endsWith(SUFFIX)
        ? term.substring(0, term.length() - SUFFIX.length())
        : term;
  }
}
