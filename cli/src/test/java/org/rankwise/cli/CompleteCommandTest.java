package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.data.Table;

class CompleteCommandTest {
  @TempDir Path folder;

  private static Matrix rankTwo(int rows, int columns, double missing) {
    Random random = new Random(1);
    return Matrix.of(
        Matrix.normals(rows, 2, random), Matrix.normals(columns, 2, random), missing, random);
  }

  private Run complete(String out, String file, String options) {
    return Run.of(
        folder.resolve(out), List.of(("complete " + file + " " + options).strip().split(" ")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "auto --chains 2 --draws 100",
        "gibbs --start vb --warmup 20 --draws 50",
        "vb",
        "map",
        "map --likelihood student-t --noise-variance 0.09 --lambda 0.5",
        "soft-impute --lambda 1.5",
        "hard-impute",
        "hard-impute --rank 2",
        "evb"
      })
  void everyMethodFillsTheHolesBetterThanTheNoise(String method) throws IOException {
    Matrix data = rankTwo(60, 25, 0.2);
    Run run = complete("out", data.save(folder.resolve("y.csv")), "--method " + method).succeeded();
    assertThat(data.error(run.estimates("imputed.csv"))).isLessThan(Matrix.NOISE);
    assertThat(run.summary().get("rank").asInt()).isGreaterThanOrEqualTo(2);
    assertThat(Files.readString(run.folder().resolve("report.html")).contains("Choice of "))
        .isEqualTo(List.of("map", "hard-impute").contains(method));
    assertThat(run.lines("completed.csv")).hasSize(61).noneMatch(line -> line.contains("NA"));
  }

  @Test
  void aLongFileIsFittedSparselyAndPredictsChosenCells() throws IOException {
    Matrix data = rankTwo(200, 150, 0.88);
    List<String> lines = new ArrayList<>(List.of("user,item,rating"));
    Table.of(data.observed()).forEach((i, j, value) -> lines.add("r" + i + ",c" + j + "," + value));
    Run fit =
        complete(
                "out",
                Files.write(folder.resolve("long.csv"), lines).toString(),
                "--long --chains 2 --warmup 60 --draws 60")
            .succeeded();
    assertThat(fit.summary().get("rank").asInt()).isEqualTo(2);
    assertThat(fit.folder().resolve("imputed.csv")).doesNotExist();
    Path cells =
        Files.write(
            folder.resolve("cells.csv"),
            IntStream.range(0, 150).mapToObj(k -> "r" + k + ",c" + k).toList());
    Run.of(
            folder.resolve("predicted.csv"),
            List.of("predict", fit.folder().toString(), "--cells", cells.toString()))
        .succeeded();
    assertThat(data.error(new Run(0, "", "", folder).estimates("predicted.csv")))
        .isLessThan(Matrix.NOISE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--rank 9|at most 5",
        "--method vb --chains 2|--chains applies only",
        "--lambda 1|--lambda applies only",
        "--method bidifac|Choose from",
        "--method evb --save-draws|--save-draws applies only",
        "--method nuts --start vb|--start applies only"
      })
  void refusesWhatCannotApply(String options, String message) throws IOException {
    complete("out", rankTwo(12, 5, 0.1).save(folder.resolve("y.csv")), options).refused(message);
  }

  @Test
  void aKilledRunResumesToTheSameDrawsOnAnyNumberOfThreads()
      throws IOException, InterruptedException {
    String file = rankTwo(30, 6, 0.2).save(folder.resolve("y.csv"));
    String options = "--chains 2 --warmup 50 --draws 2500 --save-draws --checkpoint-every 0.05";
    Path journal = folder.resolve("killed/.rankwise/checkpoint/draws-1.bin");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Rankwise.class.getName(),
                "complete",
                file,
                "--out",
                folder.resolve("killed").toString()));
    command.addAll(List.of(options.split(" ")));
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    try {
      Instant deadline = Instant.now().plus(Duration.ofMinutes(2));
      while (!(Files.exists(journal) && Files.size(journal) > 30_000)
          && process.isAlive()
          && Instant.now().isBefore(deadline)) {
        Thread.sleep(5);
      }
    } finally {
      process.destroyForcibly().waitFor();
    }
    assertThat(folder.resolve("killed/summary.json")).doesNotExist();
    complete("killed", file, options + " --resume --seed 2").refused("other data, settings");
    Run resumed = complete("killed", file, options + " --resume --threads 1").succeeded();
    Run unbroken = complete("unbroken", file, options + " --threads 2").succeeded();
    assertThat(resumed.out()).contains("Resuming");
    for (String name : List.of("draws-1.csv", "draws-2.csv", "imputed.csv")) {
      assertThat(withoutComments(resumed.lines(name)))
          .isEqualTo(withoutComments(unbroken.lines(name)));
    }
    assertThat(journal).doesNotExist();
  }

  private static List<String> withoutComments(List<String> lines) {
    return lines.stream().filter(line -> !line.startsWith("#")).toList();
  }
}
