package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.method.Method;
import org.rankwise.method.catalogue.MethodCatalogue;

/** {@link ManualTest} runs each method's example. */
class MethodsCommandTest {
  private static String output(String... arguments) {
    StringWriter out = new StringWriter();
    assertThat(Rankwise.run(new PrintWriter(out), new PrintWriter(out), arguments))
        .as(out.toString())
        .isZero();
    return out.toString();
  }

  @Test
  void eachOfTheTwentyPapersHasAListedMethod() throws IOException {
    List<String> authors =
        Pattern.compile("(?m)^\\| ([^|]+) \\| \\*")
            .matcher(Files.readString(ManualPage.ROOT.resolve("docs/methods.md")))
            .results()
            .map(row -> row.group(1))
            .toList();
    assertThat(authors).hasSize(20).doesNotHaveDuplicates();
    assertThat(output("methods")).hasLineCount(Method.all().size() + 2).contains(authors);
  }

  @ParameterizedTest
  @ValueSource(strings = {"regress", "complete", "decompose", "panel", "spillover", "similarity"})
  void aCommandOffersJustTheCataloguesMethodsAndEachHasAnExample(String command) {
    Set<String> names = MethodCatalogue.of(command).keySet();
    List<String> example =
        MethodsCommand.examples().stream()
            .filter(words -> words.get(0).equals(command))
            .findFirst()
            .orElseThrow();
    // The refusal of an unknown method names the known ones.
    List<String> wrong = new ArrayList<>(example.subList(0, example.indexOf("--method") + 1));
    wrong.replaceAll(word -> word.replace("examples/", ManualPage.ROOT + "/examples/"));
    wrong.add("unknown");
    String refusal = Run.of(Path.of("target/unused"), wrong).err();
    assertThat(refusal.replaceAll("(?s).*: |\\.\\s*$", "").split(", | or "))
        .containsExactlyInAnyOrderElementsOf(names);
    assertThat(output(command, "--help").replaceAll("\\s", "")).contains(names);
    String examples = output("methods", "--examples");
    for (String name : names) {
      // One example does for an engine that serves every table.
      if (!name.matches("auto|nuts|mala|lmc|vb|map")) {
        assertThat(examples).containsPattern("rankwise " + command + " .*--method " + name + "\\s");
      }
    }
  }

  @Test
  void helpListsEveryOptionOnceAndUnderItsHeading() {
    Rankwise.parser()
        .getSubcommands()
        .forEach(
            (name, command) -> {
              List<String> listed =
                  Pattern.compile("(?m)^(?: {6}|  -\\w, )(--[\\w-]+)")
                      .matcher(output(name, "--help"))
                      .results()
                      .map(option -> option.group(1))
                      .toList();
              assertThat(listed)
                  .containsExactlyInAnyOrderElementsOf(
                      command.getCommandSpec().options().stream()
                          .map(
                              option ->
                                  option.names()[option.shortestName().startsWith("--") ? 0 : 1])
                          .toList());
            });
    assertThat(output("complete", "--help"))
        .containsSubsequence("--long", "Sampling:", "--chains", "Results:", "--out", "soft-impute")
        .doesNotContain("bidifac");
  }

  @Test
  void theShellScriptKnowsCommandsAndOptions() {
    assertThat(output("shell-completion"))
        .contains("complete -F", "decompose", "--treated", "soft-impute", "doubly-robust");
  }
}
