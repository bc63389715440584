package org.rankwise.input.tables;

import java.util.List;
import org.rankwise.data.Table;

/**
 * Blocks read from their files and joined into one table; see {@link org.rankwise.data.Block#link}.
 */
public record LinkedRead(Table table, Notes notes) {
  /** A file and its place in the grid. */
  public record BlockFile(String rowSet, String columnSet, DataFile file) {}

  /**
   * Reads and joins the blocks. Blocks of one set match by name. A block with no names on that side
   * matches by position, and only if its size agrees with the others'.
   */
  public static LinkedRead read(List<BlockFile> files) {
    return new BlockJoin(files).join();
  }
}
