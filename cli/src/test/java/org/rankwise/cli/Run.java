package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One run of the command line in this process, and what it left in its result folder. */
record Run(int status, String out, String err, Path folder) {
  /** Runs a command with --out added. */
  static Run of(Path folder, List<String> args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] all =
        Stream.concat(args.stream(), Stream.of("--out", folder.toString())).toArray(String[]::new);
    int status = Rankwise.run(new PrintWriter(out), new PrintWriter(err), all);
    return new Run(status, out.toString(), err.toString(), folder);
  }

  Run succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** Asserts status 2 and a single line that holds all these words. */
  void refused(String... words) {
    assertThat(status).as(out + err).isEqualTo(2);
    assertThat(err).hasLineCount(1).contains(words).doesNotContain("Exception");
  }

  JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
  }

  List<String> lines(String file) throws IOException {
    return Files.readAllLines(folder.resolve(file));
  }

  /** Returns estimate, sd, lower and upper by "row,column". */
  Map<String, double[]> estimates(String file) throws IOException {
    Map<String, double[]> estimates = new LinkedHashMap<>();
    for (String line : lines(file).stream().skip(1).toList()) {
      List<String> fields = List.of(line.split(","));
      int names = fields.size() - 4;
      estimates.put(
          String.join(",", fields.subList(0, names)),
          fields.stream()
              .skip(names)
              .mapToDouble(field -> field.equals("NA") ? Double.NaN : Double.parseDouble(field))
              .toArray());
    }
    return estimates;
  }
}
