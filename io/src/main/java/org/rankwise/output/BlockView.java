package org.rankwise.output;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.check.Wording;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;

/** One block of a linked table, under the names that its own file had. */
public record BlockView(Table linked, int rowSet, int columnSet) {
  private static final Pattern UNSAFE = Pattern.compile("[/\\\\:*?\"<>|\\p{Cc}]");

  /** Returns every block of the grid, absent ones included. */
  public static List<BlockView> all(Table linked) {
    int across = linked.columnSets().count();
    return IntStream.range(0, linked.rowSets().count() * across)
        .mapToObj(block -> new BlockView(linked, block / across, block % across))
        .toList();
  }

  /** Returns each block's file name, refusing sets whose names cannot be parts of distinct ones. */
  public static List<String> fileNames(List<BlockView> views, String stem) {
    List<String> names = views.stream().map(view -> view.fileName(stem)).toList();
    for (String name : names) {
      if (UNSAFE.matcher(name).find()) {
        throw new BadInputException(
            Wording.quoted(name) + " cannot be the name of a result file. Rename a set.");
      }
    }
    if (names.stream().map(name -> name.toLowerCase(Locale.ROOT)).distinct().count()
        < names.size()) {
      throw new BadInputException(
          "Two blocks would share a result file, among " + names + ". Rename a set.");
    }
    return names;
  }

  /** Returns a file name such as "imputed-genes-tumours.csv". */
  public String fileName(String stem) {
    return stem
        + "-"
        + linked.rowSets().names().get(rowSet)
        + "-"
        + linked.columnSets().names().get(columnSet)
        + ".csv";
  }

  /** Cuts the block out of a table of the linked table's shape. */
  public Table of(Table whole) {
    TableBuilder builder = Table.builder(rowNames(), columnNames()).allowRepeats();
    Partition rows = linked.rowSets();
    Partition columns = linked.columnSets();
    whole.forEach(
        (i, j, value) -> {
          if (rows.setOf(i) == rowSet && columns.setOf(j) == columnSet) {
            builder.add(i - rows.from(rowSet), j - columns.from(columnSet), value);
          }
        });
    return builder.build();
  }

  /** Cuts the block out of estimates of the linked table's cells. */
  Estimates of(Estimates whole) {
    return new Window(
        rowNames(),
        columnNames(),
        whole,
        linked.rowSets().from(rowSet),
        linked.columnSets().from(columnSet));
  }

  /** Returns a set's names without the "set:" that linking put before them. */
  static List<String> labels(List<String> names, Partition sets, int set) {
    String prefix = sets.names().get(set) + ":";
    List<String> own = names.subList(sets.from(set), sets.to(set));
    return sets.count() > 1 && own.stream().allMatch(name -> name.startsWith(prefix))
        ? own.stream().map(name -> name.substring(prefix.length())).toList()
        : own;
  }

  private List<String> rowNames() {
    return labels(linked.rowNames(), linked.rowSets(), rowSet);
  }

  private List<String> columnNames() {
    return labels(linked.columnNames(), linked.columnSets(), columnSet);
  }

  private record Window(
      List<String> rowNames, List<String> columnNames, Estimates whole, int top, int left)
      implements Estimates {
    @Override
    public DMatrixRMaj mean() {
      return Matrices.columns(
          Matrices.rows(whole.mean(), top, top + rowNames.size()), left, columnNames.size());
    }

    @Override
    public Summary summary(int row, int column, double level) {
      return whole.summary(top + row, left + column, level);
    }
  }
}
