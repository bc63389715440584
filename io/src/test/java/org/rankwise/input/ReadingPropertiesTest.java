package org.rankwise.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.output.CsvLines;

class ReadingPropertiesTest {
  private static final List<String> PIECES =
      List.of(
          "a",
          "B",
          "7",
          "é",
          "漢",
          "😀",
          "=SUM(A1)",
          "'",
          "+",
          "-",
          "@",
          "\"",
          ",",
          ";",
          "#",
          "x y",
          "p\nq",
          "<script>",
          "NA");

  @TempDir Path folder;

  @Test
  void whatWeWriteReadsBackExactly() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      List<String> rows = names(random, 2 + random.nextInt(12));
      List<String> columns = names(random, 1 + random.nextInt(5));
      double[][] values = new double[rows.size()][];
      StringWriter matrix = new StringWriter();
      StringWriter triples = new StringWriter();
      new CsvLines(matrix).write(Stream.concat(Stream.of("id"), columns.stream()).toList());
      for (int i = 0; i < rows.size(); i++) {
        values[i] = DoubleStream.generate(() -> number(random)).limit(columns.size()).toArray();
        new CsvLines(matrix).write(List.of(rows.get(i)), values[i]);
        for (int j = 0; j < columns.size(); j++) {
          new CsvLines(triples).write(List.of(rows.get(i), columns.get(j)), values[i][j]);
        }
      }
      String expected = Fixtures.show(Table.of(values).withNames(rows, columns));
      assertThat(Fixtures.show(save(matrix).header(true).matrix().table()))
          .as("%s", matrix)
          .isEqualTo(expected);
      assertThat(Fixtures.show(save(triples).header(false).triples("1", "2", "3").table()))
          .as("%s", triples)
          .isEqualTo(expected);
    }
  }

  @Test
  void manyIdsOfEveryLengthKeepTheirCells() throws IOException {
    Random random = new Random(2);
    Map<String, Double> expected = new LinkedHashMap<>();
    StringWriter text = new StringWriter();
    for (int line = 0; line < 60_000; line++) {
      String cell = "u".repeat(random.nextInt(12)) + random.nextInt(500) + "," + random.nextInt(50);
      String value =
          String.format(Locale.ROOT, "%." + random.nextInt(18) + "f", 100 * random.nextGaussian());
      if (expected.putIfAbsent(cell, Double.valueOf(value)) == null) {
        text.write(cell + "," + value + "\n");
      }
    }
    Table table = save(text).triples().table();
    Map<String, Double> found = new HashMap<>();
    table.forEach(
        (i, j, value) ->
            found.put(table.rowNames().get(i) + "," + table.columnNames().get(j), value));
    assertThat(found).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 1.5\n3 2 -2\n2 1 7e2\n",
        "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n",
        "Title\n\nid,a,b\np,1,\"2\"\nq,3.5,NA\nr,5,6\n",
        "1;2;3,5\n2;2;4\n"
      })
  void aMutatedFileEndsInATableOrInOurOwnError(String original) throws IOException {
    Random random = new Random(3);
    String alphabet = "0123 \n\n\r\t,;.-e%\"#N\0é";
    int read = 0;
    for (int trial = 0; trial < 250; trial++) {
      StringBuilder text = new StringBuilder(original);
      for (int edits = 1 + random.nextInt(3); edits > 0 && text.length() > 0; edits--) {
        int at = random.nextInt(text.length());
        int removed = random.nextInt(10) == 0 ? text.length() : random.nextInt(3);
        text.replace(
            at,
            at + removed,
            random.nextBoolean() ? "" : "" + alphabet.charAt(random.nextInt(alphabet.length())));
      }
      InputFile plain =
          Fixtures.bytes(folder, text.toString().getBytes(StandardCharsets.ISO_8859_1));
      InputFile file =
          original.startsWith("%") ? plain.unlistedAreZero(random.nextBoolean()) : plain;
      for (Runnable reading : List.<Runnable>of(file::matrix, file::triples, file::predictors)) {
        try {
          reading.run();
          read++;
        } catch (RuntimeException failure) {
          assertThat(failure)
              .as("%s", text)
              .isInstanceOf(BadInputException.class)
              .hasMessageContaining("data.csv");
        }
      }
    }
    assertThat(read).isPositive();
  }

  private InputFile save(StringWriter text) throws IOException {
    return Fixtures.bytes(folder, text.toString().getBytes(StandardCharsets.UTF_8));
  }

  private static List<String> names(Random random, int count) {
    return Stream.generate(
            () ->
                random
                    .ints(1 + random.nextInt(3), 0, PIECES.size())
                    .mapToObj(PIECES::get)
                    .collect(Collectors.joining()))
        .distinct()
        .limit(count)
        .toList();
  }

  private static double number(Random random) {
    return switch (random.nextInt(5)) {
      case 0 -> Double.NaN;
      case 1 -> random.nextInt(2000) - 1000;
      case 2 -> random.nextInt(100_000) / 1000.0;
      case 3 -> random.nextGaussian() * Math.pow(10, random.nextInt(600) - 300);
      default -> random.nextGaussian() * Math.pow(10, random.nextInt(30) - 12);
    };
  }
}
