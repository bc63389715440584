package org.rankwise.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.rankwise.method.Method;

/** The library's methods, each with its example from method-examples.txt. */
final class MethodList {
  /**
   * One method.
   *
   * @param example the arguments of a run on the sample data, starting with the command
   */
  record Entry(String name, String model, String source, List<String> example) {
    String command() {
      return example.get(0);
    }
  }

  private MethodList() {}

  /** Returns an entry for each example. Engines that serve every task have only one. */
  static List<Entry> entries() {
    try (InputStream in =
        Objects.requireNonNull(MethodList.class.getResourceAsStream("method-examples.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .map(line -> entry(List.of(line.replace("@", "examples/data/").split(" "))))
          .toList();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static Entry entry(List<String> example) {
    // Estimated weights go with any method, so they are an option and not in the catalogue.
    if (example.contains("--weights")) {
      return new Entry(
          "--weights estimate", "Inverse low-rank propensities (1bitMC)", "Ma and Chen", example);
    }
    Method method = Method.of(example.get(0), example.get(example.indexOf("--method") + 1));
    return new Entry(method.name(), method.description(), method.source(), example);
  }
}
