package org.rankwise.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.examples.quasibayes.HardSetting;

/** A default run that users wait for, and the error of its predictions of cells that it lacks. */
enum Workload {
  I_80("regress --x %/x.csv --y %/y.csv"),
  YEAST_REGRESS("regress --x @/yeast/x.csv --y @/yeast/y-holes.csv"),
  YEAST_COMPLETE("complete @/yeast/y-holes.csv"),
  GALAXY("regress --x @/galaxy/x.csv --y @/galaxy/y.csv"),
  COAT("complete @/coat/train.csv --long"),
  MOVIES("complete @/movies/train.csv --long");

  private static final Path PREDICTED = Launcher.WORK.resolve("predicted.csv");
  private static final Path IMPUTED = Launcher.OUT.resolve("imputed.csv");

  private final String line;

  Workload(String line) {
    this.line = line;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Times the run. The seed also makes any simulated data. */
  Launcher.Timing fit(Launcher launcher, long seed) throws IOException, InterruptedException {
    if (this == I_80) {
      HardSetting data = HardSetting.simulate(seed);
      write("x", data.x());
      write("y", data.seen());
      write("full", data.full());
    } else {
      Suite.require(Files.isDirectory(Suite.DATA), "the real data sets");
    }
    return launcher.fit(line, seed);
  }

  /** Returns the root mean square error on held-out cells, straight after {@link #fit}. */
  double error(Launcher launcher, long seed) throws IOException, InterruptedException {
    return switch (this) {
      case I_80 -> error(IMPUTED, Launcher.WORK.resolve("full.csv"), false);
      case YEAST_REGRESS, YEAST_COMPLETE ->
          error(IMPUTED, Suite.DATA.resolve("yeast/y.csv"), false);
      case GALAXY -> galaxyError(launcher, seed);
      case COAT, MOVIES -> ratingsError(launcher);
    };
  }

  /** Fits four fifths of the rows, and predicts the rest from their predictors. */
  private static double galaxyError(Launcher launcher, long seed)
      throws IOException, InterruptedException {
    for (String name : List.of("x", "y")) {
      List<String> lines = Files.readAllLines(Suite.DATA.resolve("galaxy/" + name + ".csv"));
      List<String> rows = new ArrayList<>(lines.subList(1, lines.size()));
      // The two files list their rows in one order, and so are shuffled alike.
      Collections.shuffle(rows, new Random(seed));
      int held = rows.size() / 5;
      write("new-" + name, lines.get(0), rows.subList(0, held));
      write(name, lines.get(0), rows.subList(held, rows.size()));
    }
    launcher.fit("regress --x %/x.csv --y %/y.csv", seed);
    predict(launcher, "--x %/new-x.csv");
    return error(PREDICTED, Launcher.WORK.resolve("new-y.csv"), true);
  }

  private double ratingsError(Launcher launcher) throws IOException, InterruptedException {
    predict(launcher, "--cells @/" + label() + "/test.csv");
    List<String[]> truth = records(Suite.DATA.resolve(label()).resolve("test.csv"));
    List<String[]> predicted = records(PREDICTED);
    return rootMeanSquare(
        IntStream.range(1, truth.size())
            .mapToDouble(
                n -> Double.parseDouble(predicted.get(n)[2]) - Double.parseDouble(truth.get(n)[2]))
            .toArray());
  }

  private static void predict(Launcher launcher, String request)
      throws IOException, InterruptedException {
    Files.deleteIfExists(PREDICTED);
    launcher.run("predict " + Launcher.OUT + " " + request + " --quiet --out " + PREDICTED);
  }

  /** Compares lines of row, column and estimate with a table, in its units or its columns' sds. */
  private static double error(Path estimates, Path table, boolean standardised) throws IOException {
    List<String[]> truth = records(table);
    List<String> columns = List.of(truth.remove(0));
    Map<String, String[]> rows = new HashMap<>();
    truth.forEach(row -> rows.put(row[0], row));
    double[] units = new double[columns.size()];
    for (int j = 1; j < units.length; j++) {
      int column = j;
      double[] values =
          truth.stream().mapToDouble(row -> Double.parseDouble(row[column])).toArray();
      units[j] = standardised ? Math.sqrt(StatUtils.variance(values)) : 1;
    }
    return rootMeanSquare(
        records(estimates).stream()
            .skip(1)
            .mapToDouble(
                cell -> {
                  int j = columns.indexOf(cell[1]);
                  String actual = Objects.requireNonNull(rows.get(cell[0]))[j];
                  return (Double.parseDouble(cell[2]) - Double.parseDouble(actual)) / units[j];
                })
            .toArray());
  }

  private static double rootMeanSquare(double[] errors) {
    return Math.sqrt(StatUtils.sumSq(errors) / errors.length);
  }

  /** None of these files has a quoted field. */
  private static List<String[]> records(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .map(text -> text.split(",", -1))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Writes four decimals, as a file of measurements might have. */
  private static void write(String name, DMatrixRMaj matrix) throws IOException {
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < matrix.numRows; i++) {
      StringBuilder row = new StringBuilder("r" + i);
      for (int j = 0; j < matrix.numCols; j++) {
        double value = matrix.get(i, j);
        row.append(Double.isNaN(value) ? ",NA" : String.format(Locale.ROOT, ",%.4f", value));
      }
      rows.add(row.toString());
    }
    write(
        name,
        IntStream.range(0, matrix.numCols)
            .mapToObj(j -> ",c" + j)
            .collect(Collectors.joining("", "id", "")),
        rows);
  }

  private static void write(String name, String header, List<String> rows) throws IOException {
    Files.writeString(
        Launcher.WORK.resolve(name + ".csv"), header + "\n" + String.join("\n", rows) + "\n");
  }
}
