package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.cli.options.FlagWording;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.input.InputFile;
import org.rankwise.method.Method;
import org.rankwise.model.Models;
import org.rankwise.model.Modules;
import org.rankwise.model.Terms;
import org.rankwise.results.Results;
import org.rankwise.results.StanDraws;
import org.rankwise.saved.SavedFit;

/** Java gets from Method and Results the files that a command writes. */
class LibraryParityTest {
  @TempDir Path folder;

  private static Path sample(String name) {
    return ManualPage.ROOT.resolve("examples/data/" + name + ".csv");
  }

  private static Table table(String name) {
    return InputFile.of(sample(name)).matrix().table();
  }

  private Run command(String... words) {
    return Run.of(folder.resolve("command"), List.of(words)).succeeded();
  }

  private void assertSame(Run run, Fit fit) throws IOException {
    Path java = folder.resolve("java");
    List<String> written = Results.of(fit).writeTo(java);
    try (Stream<Path> files = Files.list(run.folder()).filter(Files::isRegularFile)) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .containsExactlyInAnyOrderElementsOf(written);
    }
    for (String name : written.stream().filter(any -> any.endsWith(".csv")).toList()) {
      // Only the command knows the title of the input's first column.
      assertThat(Files.readAllLines(java.resolve(name)).stream().skip(1).toList())
          .as(name)
          .isEqualTo(run.lines(name).stream().skip(1).toList());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"map", "rrr"})
  void inARegression(String method) throws IOException {
    Run run = command("regress", "--x=" + sample("x"), "--y=" + sample("y"), "--method=" + method);
    assertSame(run, Method.of("regress", method).fit(Models.regression(table("x"), table("y"))));
  }

  @Test
  void inTheDrawsTheReportAndTheSummary() throws IOException {
    Run run =
        command(
            "complete",
            sample("y").toString(),
            "--chains=2",
            "--warmup=20",
            "--draws=30",
            "--save-draws",
            "--level=0.8");
    Path java = folder.resolve("java");
    try (StanDraws draws = StanDraws.in(java, 2)) {
      Fit fit =
          Method.auto()
              .sampler(mcmc -> mcmc.chains(2).warmup(20).draws(30).sink(draws))
              .fit(Models.completion(table("y")));
      Results.of(fit).level(0.8).seed(1).writeTo(draws);
    }
    for (String name :
        List.of("draws-1.csv", "draws-2.csv", "parameters.csv", "imputed.csv", "report.html")) {
      assertThat(untimed(java.resolve(name)))
          .as(name)
          .isEqualTo(untimed(run.folder().resolve(name)));
    }
    ObjectNode summary =
        (ObjectNode) new ObjectMapper().readTree(java.resolve("summary.json").toFile());
    assertThat(summary.remove(List.of("seconds", "warnings")))
        .isEqualTo(
            ((ObjectNode) run.summary())
                .remove(List.of("seconds", "warnings", "input", "settings")));
  }

  /** Leaves out times, and the advice that the command line words with its flags. */
  private static List<String> untimed(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .filter(line -> !line.matches("#.* seconds .*|<dd>.*, [\\d.]+ s\\b.*|<li>.*"))
        .map(FlagWording::of)
        .toList();
  }

  @Test
  void inASampledDecomposition() throws IOException {
    Run run =
        command(
            "decompose",
            "--block=genes:samples=" + sample("genes"),
            "--block=proteins:samples=" + sample("proteins"),
            "--method=gibbs",
            "--chains=1",
            "--warmup=20",
            "--draws=20",
            "--seed=7");
    Table y = SavedFit.open(run.folder()).fit().model().responses();
    assertSame(
        run,
        Method.of("decompose", "gibbs")
            .seed(7)
            .sampler(mcmc -> mcmc.chains(1).warmup(20).draws(20))
            .fit(Models.linked(y, Modules.all(y)).plus(Terms.rowEffects())));
  }
}
