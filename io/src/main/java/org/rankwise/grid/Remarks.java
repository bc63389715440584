package org.rankwise.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.rankwise.data.BadInputException;

/** Words the refusals, notes and warnings about one file, each of which starts with its name. */
public final class Remarks {
  private static final int NAMES_SHOWN = 5;
  private static final int CHARACTERS_SHOWN = 60;

  private final String file;
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Starts with no remarks. */
  public Remarks(String file) {
    this.file = file;
  }

  /** Quotes a value so that it cannot break or flood a one-line message. */
  public static String quoted(String text) {
    String start =
        text.length() > CHARACTERS_SHOWN ? text.substring(0, CHARACTERS_SHOWN) + "..." : text;
    return "'" + start.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") + "'";
  }

  /** Quotes the first few of some names. */
  public static String listed(List<String> names) {
    String shown =
        names.stream().limit(NAMES_SHOWN).map(Remarks::quoted).collect(Collectors.joining(", "));
    return names.size() > NAMES_SHOWN
        ? shown + " and " + (names.size() - NAMES_SHOWN) + " more"
        : shown;
  }

  /** Returns "1 row" or "2 rows". */
  public static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Returns the file's name as the user gave it. */
  public String file() {
    return file;
  }

  /** Refuses the file as a whole. */
  public BadInputException refusal(String problem) {
    return new BadInputException(file + ": " + problem);
  }

  /** Refuses a line. */
  public BadInputException refusal(long line, String problem) {
    return new BadInputException(file + ", line " + line + ": " + problem);
  }

  /** Refuses a cell. */
  public BadInputException refusal(long line, String column, String problem) {
    return new BadInputException(
        file + ", line " + line + ", column " + quoted(column) + ": " + problem);
  }

  /** Refuses an option that was given for a kind of file that has no use for it. */
  public void refuseIf(boolean given, String option, String kindOfFile) {
    if (given) {
      throw refusal(
          option
              + " does not apply to "
              + kindOfFile
              + ". Leave it out, or give it for another file alone.");
    }
  }

  /** Records what was read. */
  public void note(String text) {
    notes.add(file + ": " + text);
  }

  /** Records something that may not be what the user meant. */
  public void warn(String text) {
    warnings.add(file + ": " + text);
  }

  /** Returns the notes so far. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** Returns the warnings so far. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
