package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.model.Backend;

/** A failure to write the results must not cost the sampling. */
class LostResultsTest {
  @TempDir Path folder;

  @AfterEach
  void restoreBackEnd() {
    Backend.AUTO.select();
  }

  @ParameterizedTest
  @CsvSource({
    "complete @y.csv, imputed.csv",
    "panel @panel.csv --unit store --time year --outcome sales --treated programme --placebos 0, draws-2.csv"
  })
  void resumingOnlyWritesThem(String command, String result) throws IOException {
    String line = command + " --chains 2 --warmup 30 --draws 30 --save-draws --backend java";
    Path out = folder.resolve("out");
    Path state = out.resolve(".rankwise/checkpoint/state.bin");
    Run failed = runWithReportBlocked(out, line);
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).contains("Cannot write", "--resume");
    assertThat(state).exists();
    assertThat(out.resolve("summary.json")).doesNotExist();

    Run.of(out, words(line.replace("backend java", "backend openblas") + " --resume"))
        .refused("back end");
    Run resumed = Run.of(out, words(line + " --resume")).succeeded();
    Run unbroken = Run.of(folder.resolve("unbroken"), words(line)).succeeded();
    assertThat(resumed.out()).contains("Resuming");
    assertThat(numbers(resumed, result)).isEqualTo(numbers(unbroken, result));
    assertThat(state).doesNotExist();
  }

  /** Puts a folder where the report is to be staged, once the run says that it starts sampling. */
  private static Run runWithReportBlocked(Path results, String line) {
    StringWriter err = new StringWriter();
    PrintWriter blocking =
        new PrintWriter(new StringWriter()) {
          @Override
          public void println(String said) {
            if (said.contains("starts afresh")) {
              try {
                Files.createDirectory(results.resolve(".rankwise/staging/report.html"));
              } catch (IOException failure) {
                throw new UncheckedIOException(failure);
              }
            }
          }
        };
    String[] arguments =
        Stream.concat(words(line).stream(), Stream.of("--resume", "--out", results.toString()))
            .toArray(String[]::new);
    int status = Rankwise.run(blocking, new PrintWriter(err), arguments);
    return new Run(status, "", err.toString(), results);
  }

  private static List<String> words(String line) {
    return Stream.of(line.split(" "))
        .map(word -> word.replace("@", ManualPage.ROOT.resolve("examples/data") + "/"))
        .toList();
  }

  private static List<String> numbers(Run run, String file) throws IOException {
    return run.lines(file).stream().filter(line -> !line.startsWith("#")).toList();
  }
}
