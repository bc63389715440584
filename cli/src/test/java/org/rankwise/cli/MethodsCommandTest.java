package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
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
    assertThat(MethodList.entries()).extracting(MethodList.Entry::source).containsAll(authors);
    assertThat(output("methods")).hasLineCount(MethodList.entries().size() + 1).contains(authors);
  }

  @Test
  void everyRecipeThatACommandOffersIsListed() {
    Map<String, List<String>> listed = new HashMap<>();
    Map<String, List<String>> examples = new HashMap<>();
    for (MethodList.Entry entry : MethodList.entries()) {
      listed.computeIfAbsent(entry.command(), command -> new ArrayList<>()).add(entry.name());
      examples.putIfAbsent(entry.command(), entry.example());
      assertThat(entry.example()).containsSequence(entry.name().split(" "));
    }
    examples.forEach(
        (command, example) -> {
          // The refusal of an unknown method names the known ones.
          List<String> wrong = new ArrayList<>(example.subList(0, example.indexOf("--method") + 1));
          wrong.replaceAll(word -> word.replace("examples/", ManualPage.ROOT + "/examples/"));
          wrong.add("unknown");
          String refusal = Run.of(Path.of("target/unused"), wrong).err();
          List<String> offered =
              new ArrayList<>(
                  List.of(refusal.replaceAll("(?s).*: |\\.\\s*$", "").split(", | or ")));
          assertThat(offered)
              .containsExactlyInAnyOrderElementsOf(MethodCatalogue.of(command).keySet());
          offered.removeAll(List.of("auto", "nuts", "mala", "lmc", "vb", "map"));
          assertThat(listed.get(command)).as(refusal).containsAll(offered);
        });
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
    assertThat(output("shell-completion")).contains("complete -F", "decompose", "--treated");
  }
}
