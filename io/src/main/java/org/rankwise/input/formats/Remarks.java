package org.rankwise.input.formats;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;

/** Words the refusals, notes and warnings about one file, each of which starts with its name. */
public final class Remarks {

  private final String file;
  // Sets, since a file may be gone through more than once.
  private final Set<String> notes = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** Starts with no remarks. */
  public Remarks(String file) {
    this.file = file;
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
        file + ", line " + line + ", column " + Wording.quoted(column) + ": " + problem);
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
