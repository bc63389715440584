package org.rankwise.mode;

import java.util.List;

/**
 * A table of a recipe's findings, such as the selected predictors. It may have no lines.
 *
 * @param header a title for each of a line's names, and then for each of its numbers
 */
public record Listing(List<String> header, List<Line> lines) {
  /** Copies the lists. */
  public Listing {
    header = List.copyOf(header);
    lines = List.copyOf(lines);
  }

  /** One finding: what it is about, and its figures. */
  public record Line(List<String> names, List<Double> numbers) {
    /** Copies the lists. */
    public Line {
      names = List.copyOf(names);
      numbers = List.copyOf(numbers);
    }
  }
}
