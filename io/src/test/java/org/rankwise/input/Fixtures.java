package org.rankwise.input;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.rankwise.data.Table;

/** Writes small files, and shows tables in a form that is easy to compare. */
final class Fixtures {
  private Fixtures() {}

  /** Writes text in which ~ stands for a line end and ` for a double quote. */
  static InputFile text(Path folder, String content) throws IOException {
    return bytes(
        folder,
        (content.replace('~', '\n').replace('`', '"') + "\n").getBytes(StandardCharsets.UTF_8));
  }

  static InputFile bytes(Path folder, byte[] content) throws IOException {
    return InputFile.of(Files.write(folder.resolve("data.csv"), content));
  }

  static String show(Table table) {
    return table.rowNames()
        + " "
        + table.columnNames()
        + " "
        + Arrays.toString(table.toMatrix().data);
  }
}
