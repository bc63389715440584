package org.rankwise.input.formats;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Predicate;

/** A file seen as lines of fields. */
interface LineSource {
  /** Visits lines from the top until the visitor returns false. It must not keep the line. */
  void scan(Predicate<Line> visitor) throws IOException;

  /** The same, down to the line with this number. */
  default void scan(long lastLine, Predicate<Line> visitor) throws IOException {
    scan(line -> line.number() <= lastLine && visitor.test(line));
  }

  /** Returns the number of the last line with text, or of the first such from {@code enough} on. */
  default long lastLine(long enough) throws IOException {
    long[] last = {0};
    scan(
        line -> {
          last[0] = line.isBlank() ? last[0] : line.number();
          return last[0] < enough;
        });
    return last[0];
  }

  /** Returns the separator's first character, or nothing for a sheet, whose cells have places. */
  Optional<Character> separator();
}
