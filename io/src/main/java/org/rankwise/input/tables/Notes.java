package org.rankwise.input.tables;

import java.util.List;
import java.util.stream.Stream;
import org.rankwise.input.formats.Remarks;

/**
 * What the user should hear about a reading.
 *
 * @param facts what was read: its shape, its holes, its ids
 * @param warnings what may not be as the user meant
 */
public record Notes(List<String> facts, List<String> warnings) {
  /** Nothing to say. */
  public static final Notes NONE = new Notes(List.of(), List.of());

  /** Copies the lists. */
  public Notes {
    facts = List.copyOf(facts);
    warnings = List.copyOf(warnings);
  }

  static Notes of(Remarks remarks) {
    return new Notes(remarks.notes(), remarks.warnings());
  }

  /** Returns these notes followed by others. */
  public Notes and(Notes others) {
    return new Notes(
        Stream.concat(facts.stream(), others.facts.stream()).toList(),
        Stream.concat(warnings.stream(), others.warnings.stream()).toList());
  }
}
