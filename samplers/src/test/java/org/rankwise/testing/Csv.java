package org.rankwise.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Reads the plain CSV files of the peers' reference values. */
public final class Csv {
  private Csv() {}

  /** Returns the fields of each line after the header, from the test resources. */
  public static List<String[]> resource(String name) {
    return fields(Path.of("src/test/resources", name));
  }

  /** Returns the same for a file of the shared folder, skipping the test where that is absent. */
  public static List<String[]> shared(String name) {
    Path file = Path.of(System.getProperty("rankwise.shared", "absent"), name);
    assumeTrue(Files.exists(file), "The shared folder is absent.");
    return fields(file);
  }

  /** Returns the numbers after each line's name, with NaN for NA. */
  public static double[][] numbers(List<String[]> lines) {
    return lines.stream()
        .map(
            line ->
                Stream.of(line)
                    .skip(1)
                    .mapToDouble(
                        field -> field.equals("NA") ? Double.NaN : Double.parseDouble(field))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static List<String[]> fields(Path file) {
    try (Stream<String> lines = Files.lines(file)) {
      // A comma inside brackets belongs to a name such as M[1,2].
      return lines.skip(1).map(line -> line.split(",(?![0-9]+\\])")).toList();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
