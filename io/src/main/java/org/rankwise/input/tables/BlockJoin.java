package org.rankwise.input.tables;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Block;
import org.rankwise.data.Table;
import org.rankwise.input.formats.Ids;

/** Gives the blocks of each set the same names for the same things, and reports their overlap. */
final class BlockJoin {
  private final List<LinkedRead.BlockFile> files;
  private final List<MatrixRead> blocks;
  private final List<String> facts = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  BlockJoin(List<LinkedRead.BlockFile> files) {
    this.files = files;
    blocks = files.stream().map(block -> block.file().matrix()).toList();
  }

  LinkedRead join() {
    Side rows = new Side("row", LinkedRead.BlockFile::rowSet, Margins::rowNames, Table::rowNames);
    Side columns =
        new Side("column", LinkedRead.BlockFile::columnSet, Margins::header, Table::columnNames);
    List<List<String>> rowNames = names(rows);
    List<List<String>> columnNames = names(columns);
    Table linked =
        Block.link(
            IntStream.range(0, files.size())
                .mapToObj(
                    b ->
                        new Block(
                            files.get(b).rowSet(),
                            files.get(b).columnSet(),
                            blocks.get(b).table().withNames(rowNames.get(b), columnNames.get(b))))
                .toList());
    Notes read = blocks.stream().map(MatrixRead::notes).reduce(Notes::and).orElseThrow();
    return new LinkedRead(linked, read.and(new Notes(facts, warnings)));
  }

  private record Side(
      String noun,
      Function<LinkedRead.BlockFile, String> set,
      Predicate<Margins> isNamed,
      Function<Table, List<String>> names) {}

  private List<List<String>> names(Side side) {
    List<List<String>> names =
        new ArrayList<>(blocks.stream().map(block -> side.names().apply(block.table())).toList());
    Map<String, List<Integer>> sets =
        IntStream.range(0, files.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    b -> side.set().apply(files.get(b)), LinkedHashMap::new, Collectors.toList()));
    sets.forEach(
        (set, members) -> {
          if (members.size() > 1) {
            match(side, set, members, names);
          }
        });
    return names;
  }

  private void match(Side side, String set, List<Integer> members, List<List<String>> names) {
    List<Integer> named =
        members.stream().filter(b -> side.isNamed().test(blocks.get(b).margins())).toList();
    // Spellings that differ only in how an accent is encoded are one name.
    Map<String, String> spelling = new HashMap<>();
    named.forEach(
        b ->
            names.set(
                b,
                names.get(b).stream()
                    .map(name -> spelling.computeIfAbsent(Ids.canonical(name), key -> name))
                    .toList()));
    int pattern = named.isEmpty() ? members.get(0) : named.get(0);
    for (int b : members) {
      if (!named.contains(b)) {
        requirePositions(
            side,
            b,
            pattern,
            named.stream().allMatch(other -> names.get(other).equals(names.get(pattern))),
            names);
        names.set(b, names.get(pattern));
      }
    }
    Map<String, Long> counts =
        members.stream()
            .flatMap(b -> names.get(b).stream())
            .collect(Collectors.groupingBy(name -> name, Collectors.counting()));
    long common = counts.values().stream().filter(count -> count == members.size()).count();
    String overlap =
        "Set '%s': %d of its %d %ss are in all %d blocks, matched by %s."
            .formatted(
                set,
                common,
                counts.size(),
                side.noun(),
                members.size(),
                named.size() == members.size() ? "name" : "position");
    (common == counts.size() ? facts : warnings)
        .add(
            common == counts.size()
                ? overlap
                : overlap + " The others count as missing where they are absent.");
  }

  private void requirePositions(
      Side side, int block, int pattern, boolean namedAgree, List<List<String>> names) {
    if (!namedAgree || names.get(block).size() != names.get(pattern).size()) {
      throw new BadInputException(
          "%s has no %s names, so it can be matched only by position, but it is %s and %s is %s%s. Add names, or transpose a block that is on its side."
              .formatted(
                  files.get(block).file(),
                  side.noun(),
                  shape(block),
                  files.get(pattern).file(),
                  shape(pattern),
                  namedAgree ? "" : ", and the named blocks differ in their order"));
    }
  }

  private String shape(int block) {
    return blocks.get(block).table().rows() + " x " + blocks.get(block).table().columns();
  }
}
