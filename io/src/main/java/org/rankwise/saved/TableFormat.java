package org.rankwise.saved;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.output.text.Json;

/** A table with holes: names and sets in the manifest, and the observed cells by rows. */
final class TableFormat {
  private TableFormat() {}

  static Map<String, Object> write(Table table, String folder, ArchiveWriter archive)
      throws IOException {
    int[] counts = new int[table.rows()];
    int[] columns = new int[table.observations()];
    double[] values = new double[table.observations()];
    int[] next = {0};
    table.forEach(
        (i, j, value) -> {
          counts[i]++;
          columns[next[0]] = j;
          values[next[0]++] = value;
        });
    archive.integers(folder + "/counts", counts);
    archive.integers(folder + "/columns", columns);
    archive.reals(folder + "/values", values);
    return Json.object(
        "rows", table.rowNames(),
        "columns", table.columnNames(),
        "row_sets", describe(table.rowSets()),
        "column_sets", describe(table.columnSets()),
        "observations", values.length);
  }

  static Table read(Fields fields, String folder, ArchiveReader archive) throws IOException {
    List<String> rows = fields.texts("rows");
    int observations = fields.count("observations");
    int[] counts = archive.integers(folder + "/counts", rows.size());
    if (Arrays.stream(counts).anyMatch(count -> count < 0)
        || Arrays.stream(counts).asLongStream().sum() != observations) {
      throw Unusable.damaged("the rows' counts do not add up");
    }
    int[] columns = archive.integers(folder + "/columns", observations);
    double[] values = archive.matrix(folder + "/values", 1, observations).data;
    List<String> columnNames = fields.texts("columns");
    if (Arrays.stream(columns).anyMatch(j -> j < 0 || j >= columnNames.size())) {
      throw Unusable.damaged("a cell lies outside the table");
    }
    TableBuilder builder = Table.builder(rows, columnNames).allowRepeats();
    int next = 0;
    for (int i = 0; i < counts.length; i++) {
      for (int end = next + counts[i]; next < end; next++) {
        builder.add(i, columns[next], values[next]);
      }
    }
    return builder
        .build()
        .withSets(partition(fields.objects("row_sets")), partition(fields.objects("column_sets")));
  }

  private static List<Map<String, Object>> describe(Partition sets) {
    return IntStream.range(0, sets.count())
        .mapToObj(set -> Json.object("name", sets.names().get(set), "size", sets.size(set)))
        .toList();
  }

  private static Partition partition(List<Fields> sets) {
    int[] sizes = sets.stream().mapToInt(set -> set.count("size")).toArray();
    if (Arrays.stream(sizes).asLongStream().sum() > Integer.MAX_VALUE) {
      throw Unusable.damaged("the sets are larger than any table");
    }
    return Partition.of(sets.stream().map(set -> set.text("name")).toList(), sizes);
  }
}
