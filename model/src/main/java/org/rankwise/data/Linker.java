package org.rankwise.data;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Joins linked blocks by their row and column names. */
final class Linker {
  private final List<Block> blocks;

  /** One side of the joined table: each set's names, with their positions within the set. */
  private static final class Side {
    private final Map<String, Map<String, Integer>> sets = new LinkedHashMap<>();
    private final String noun;

    Side(String noun) {
      this.noun = noun;
    }

    void add(String set, List<String> names, Block block) {
      Map<String, Integer> known = sets.computeIfAbsent(set, key -> new LinkedHashMap<>());
      if (!known.isEmpty() && names.stream().noneMatch(known::containsKey)) {
        throw new BadInputException(
            "Block "
                + label(block)
                + " ("
                + block.table().rows()
                + " x "
                + block.table().columns()
                + ") shares no "
                + noun
                + " name with the other blocks of '"
                + set
                + "': it has names like '"
                + names.get(0)
                + "' and they have "
                + known.size()
                + " like '"
                + known.keySet().iterator().next()
                + "'. Check the names, and whether the block is transposed.");
      }
      names.forEach(name -> known.putIfAbsent(name, known.size()));
    }

    Partition partition() {
      return Partition.of(
          List.copyOf(sets.keySet()), sets.values().stream().mapToInt(Map::size).toArray());
    }

    List<String> names() {
      return sets.entrySet().stream()
          .flatMap(
              set ->
                  set.getValue().keySet().stream()
                      .map(name -> sets.size() > 1 ? set.getKey() + ":" + name : name))
          .toList();
    }

    int[] positions(String set, List<String> names) {
      Partition partition = partition();
      int offset = partition.from(partition.names().indexOf(set));
      Map<String, Integer> known = sets.getOrDefault(set, Map.of());
      return names.stream().mapToInt(name -> offset + known.getOrDefault(name, 0)).toArray();
    }
  }

  Linker(List<Block> blocks) {
    this.blocks = blocks;
  }

  Table join() {
    Side rows = new Side("row");
    Side columns = new Side("column");
    Set<List<String>> seen = new HashSet<>();
    for (Block block : blocks) {
      if (!seen.add(List.of(block.rowSet(), block.columnSet()))) {
        throw new BadInputException(
            "Block " + label(block) + " is given twice. Give each pair of sets once.");
      }
      rows.add(block.rowSet(), block.table().rowNames(), block);
      columns.add(block.columnSet(), block.table().columnNames(), block);
    }
    // Any repeats within a block were declared when that block was built.
    TableBuilder builder = Table.builder(rows.names(), columns.names()).allowRepeats();
    for (Block block : blocks) {
      int[] row = rows.positions(block.rowSet(), block.table().rowNames());
      int[] column = columns.positions(block.columnSet(), block.table().columnNames());
      block.table().forEach((i, j, value) -> builder.add(row[i], column[j], value));
    }
    return builder.build().withSets(rows.partition(), columns.partition());
  }

  private static String label(Block block) {
    return block.rowSet() + ":" + block.columnSet();
  }
}
