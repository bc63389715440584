package org.rankwise.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The folder that holds what one release promised. Once recorded, it is never rewritten. */
record Release(Path folder) {
  private static final Path ROOT = Path.of(System.getProperty("rankwise.root"));

  /** A saved fit, the command that made it, and the options of the predictions made from it. */
  record Saved(String name, String command, List<String> predictions) {}

  static List<Release> all() throws IOException {
    try (Stream<Path> folders = Files.list(ROOT.resolve("cli/src/test/resources/releases"))) {
      return folders.sorted().map(Release::new).toList();
    }
  }

  /** Returns the paragraphs of one of the release's files, as lines, without comments. */
  List<List<String>> paragraphs(String file) throws IOException {
    String text =
        Files.readAllLines(folder.resolve(file)).stream()
            .filter(line -> !line.startsWith("#"))
            .collect(Collectors.joining("\n"));
    return Stream.of(text.strip().split("\n\n")).map(part -> part.lines().toList()).toList();
  }

  List<Saved> savedFits() throws IOException {
    return paragraphs("fits.txt").stream()
        .map(lines -> new Saved(lines.get(0), lines.get(1), lines.subList(2, lines.size())))
        .toList();
  }

  Path fit(Saved saved) {
    return folder.resolve("fits/" + saved.name() + ".rankwise");
  }

  Path prediction(Saved saved, int index) {
    return folder.resolve("fits/" + saved.name() + "-" + (index + 1) + ".csv");
  }

  /** Predicts from a saved fit into a file. */
  Run predict(Saved saved, int index, Path file) {
    return run("predict " + saved.predictions().get(index), file, fit(saved).toString());
  }

  /** Runs a command, in which @ stands for the sample data and % for the release's inputs. */
  Run run(String command, Path out, String... more) {
    Stream<String> words =
        Stream.of(command.split(" "))
            .map(
                word ->
                    word.contains("@")
                        ? word.replace("@", ROOT.resolve("examples/data") + "/")
                        : word.replace("%", folder.resolve("inputs") + "/"));
    String[] arguments =
        Stream.of(words, Stream.of(more), Stream.of("--out", out.toString()))
            .flatMap(part -> part)
            .toArray(String[]::new);
    StringWriter said = new StringWriter();
    int status = Rankwise.run(new PrintWriter(said), new PrintWriter(said), arguments);
    return new Run(status, "", said.toString(), out);
  }

  @Override
  public String toString() {
    return folder.getFileName().toString();
  }
}
