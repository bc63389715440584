package org.rankwise.grid;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Predicate;

/** A file seen as lines of fields. */
interface LineSource {
  /** Visits lines from the top until the visitor returns false. It must not keep the line. */
  void scan(Predicate<Line> visitor) throws IOException;

  /** Returns the character between fields, or nothing for a sheet, whose cells have places. */
  Optional<Character> separator();
}
