package org.rankwise.data;

import java.util.List;

/** One table of a grid of linked tables, such as ("genes", "tumours", expression). */
public record Block(String rowSet, String columnSet, Table table) {
  /**
   * Joins blocks into one table whose {@link Table#rowSets} and {@link Table#columnSets} follow the
   * order of first mention. Blocks that share a set are matched by name; a name that a block lacks
   * is a missing slice of it, and a block that is not given is missing altogether. Where a side has
   * several sets, its names become "set:name".
   */
  public static Table link(List<Block> blocks) {
    return new Linker(blocks).join();
  }
}
