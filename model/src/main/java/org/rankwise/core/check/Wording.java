package org.rankwise.core.check;

import java.util.List;
import java.util.stream.Collectors;

/** Users' names and counts, as messages show them. */
public final class Wording {
  private static final int NAMES_SHOWN = 5;
  private static final int CHARACTERS_SHOWN = 60;

  private Wording() {}

  /** Quotes a value so that it cannot break or flood a one-line message. */
  public static String quoted(String text) {
    String start =
        text.length() > CHARACTERS_SHOWN ? text.substring(0, CHARACTERS_SHOWN) + "..." : text;
    return "'" + start.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") + "'";
  }

  /** Quotes the first few names, and counts the rest. */
  public static String listed(List<String> names) {
    String shown =
        names.stream().limit(NAMES_SHOWN).map(Wording::quoted).collect(Collectors.joining(", "));
    return names.size() > NAMES_SHOWN
        ? shown + " and " + (names.size() - NAMES_SHOWN) + " more"
        : shown;
  }

  /** Returns "1 row" or "2 rows". */
  public static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
