package org.rankwise.input.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The first two lines of a GCT file of expression values: its version, and its sizes.
 *
 * @param lastLine the number of the line of sizes
 * @param describingColumns how many columns after the ids describe the rows
 * @param describingRows how many lines under the header describe the columns
 */
record Gct(long lastLine, long rows, int describingColumns, int describingRows) {
  static Optional<Gct> find(LineSource source) throws IOException {
    List<Line> top = new ArrayList<>();
    source.scan(
        line ->
            (!top.isEmpty() || (line.extent() == 1 && line.text(0).matches("#1\\.[23]")))
                && top.add(line.copy())
                && top.size() < 2);
    if (top.size() < 2) {
      return Optional.empty();
    }
    Line sizes = top.get(1);
    boolean old = top.get(0).text(0).equals("#1.2");
    if (sizes.extent() != (old ? 2 : 4)
        || sizes.filled().filter(at -> sizes.text(at).matches("\\d{1,9}")).count()
            != sizes.extent()) {
      return Optional.empty();
    }
    return Optional.of(
        new Gct(
            sizes.number(),
            Long.parseLong(sizes.text(0)),
            old ? 1 : Integer.parseInt(sizes.text(2)),
            old ? 0 : Integer.parseInt(sizes.text(3))));
  }
}
