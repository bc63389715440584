package org.rankwise.saved;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.output.text.Json;

/**
 * The named blocks of a set of draws: their names in the manifest, and their values in one entry.
 */
final class ParameterFormat {
  private ParameterFormat() {}

  /** Writes each draw's values, block after block, and returns the blocks' descriptions. */
  static List<Map<String, Object>> write(String entry, List<Draw> draws, ArchiveWriter archive)
      throws IOException {
    List<ParameterBlock> blocks = draws.get(0).parameters();
    List<int[]> places = blocks.stream().map(ParameterBlock::present).toList();
    DoubleStream.Builder values = DoubleStream.builder();
    for (Draw draw : draws) {
      for (int b = 0; b < blocks.size(); b++) {
        double[] own = draw.parameters().get(b).values();
        Arrays.stream(places.get(b)).forEach(at -> values.add(own[at]));
      }
    }
    archive.reals(entry, values.build().toArray());
    return blocks.stream().map(ParameterFormat::describe).toList();
  }

  /** Returns the blocks of each of {@code count} draws. */
  static List<List<ParameterBlock>> read(
      String entry, List<Fields> described, int count, ArchiveReader archive) throws IOException {
    List<ParameterBlock> blanks = described.stream().map(ParameterFormat::blank).toList();
    List<int[]> places = blanks.stream().map(ParameterBlock::present).toList();
    ArchiveReader.Reals values = archive.reals(entry, false);
    List<List<ParameterBlock>> draws = new ArrayList<>();
    for (int s = 0; s < count; s++) {
      List<ParameterBlock> blocks = new ArrayList<>();
      for (int b = 0; b < blanks.size(); b++) {
        int[] present = places.get(b);
        double[] read = values.next(1, present.length).data;
        double[] own = blanks.get(b).values().clone();
        IntStream.range(0, present.length).forEach(n -> own[present[n]] = read[n]);
        blocks.add(blanks.get(b).with(own));
      }
      draws.add(List.copyOf(blocks));
    }
    values.requireEnd();
    return draws;
  }

  private static Map<String, Object> describe(ParameterBlock block) {
    double[] values = block.values();
    return Json.object(
        "name", block.name(),
        "rows", block.rowNames(),
        "columns", block.columnNames(),
        "gaps",
            IntStream.range(0, values.length)
                .filter(at -> Double.isNaN(values[at]))
                .boxed()
                .toList(),
        "monitored", block.monitored());
  }

  private static ParameterBlock blank(Fields fields) {
    List<String> rows = fields.texts("rows");
    List<String> columns = fields.texts("columns");
    long size = (long) Math.max(1, rows.size()) * Math.max(1, columns.size());
    List<Double> gaps = fields.numbers("gaps");
    if (size > Integer.MAX_VALUE || gaps.stream().anyMatch(at -> !(at >= 0 && at < size))) {
      throw Unusable.damaged("the parameter '" + fields.text("name") + "' has no valid shape");
    }
    double[] values = new double[(int) size];
    gaps.forEach(at -> values[at.intValue()] = Double.NaN);
    return new ParameterBlock(fields.text("name"), rows, columns, values, fields.flag("monitored"));
  }
}
