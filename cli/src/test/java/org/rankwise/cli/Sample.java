package org.rankwise.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A small regression with known coefficients, as grids of text that a test may spoil. */
final class Sample {
  static final int ROWS = 40;
  static final double NOISE = 0.1;
  static final double[] LEFT = {2, -1, 0.5};
  static final double[] RIGHT = {1, -2, 0.5, 3};

  final List<List<String>> x = new ArrayList<>();
  final List<List<String>> y = new ArrayList<>();
  private final Path folder;

  /** Response j has intercept 10 j, and is missing in the rows i with i % 8 = j. */
  Sample(Path folder) {
    this.folder = folder;
    Random random = new Random(1);
    x.add(new ArrayList<>(List.of("id", "x1", "x2", "x3")));
    y.add(new ArrayList<>(List.of("id", "y1", "y2", "y3", "y4")));
    for (int i = 1; i <= ROWS; i++) {
      x.add(new ArrayList<>(List.of("r" + i)));
      y.add(new ArrayList<>(List.of("r" + i)));
      double score = 0;
      for (double weight : LEFT) {
        double value = random.nextGaussian();
        score += weight * value;
        x.get(i).add(Double.toString(value));
      }
      for (int j = 1; j <= RIGHT.length; j++) {
        double value = 10 * j + score * RIGHT[j - 1] + NOISE * random.nextGaussian();
        y.get(i).add(i % 8 == j ? "NA" : Double.toString(value));
      }
    }
  }

  /** Runs regress on the grids as they now stand. */
  Run regress(String options) throws IOException {
    List<String> args =
        new ArrayList<>(List.of("regress", "--x", save("x.csv", x), "--y", save("y.csv", y)));
    Stream.of(options.split(" ")).filter(word -> !word.isEmpty()).forEach(args::add);
    return Run.of(folder.resolve("out"), args);
  }

  /** As {@link #regress}, with a run too short to converge. */
  Run briefly(String options) throws IOException {
    return regress("--chains 2 --warmup 100 --draws 100 " + options);
  }

  private String save(String name, List<List<String>> grid) throws IOException {
    return Files.write(
            folder.resolve(name), grid.stream().map(row -> String.join(",", row)).toList())
        .toString();
  }
}
