package org.rankwise.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What a script can rely on, as lines of text. A later release may only add to them. */
final class Promises {
  private static final String HEADER = " starts ";

  private Promises() {}

  /** Lists every command's flags and arguments, with the form that each takes. */
  static Set<String> ofFlags() {
    Set<String> promises = new TreeSet<>();
    Rankwise.parser()
        .getSubcommands()
        .forEach(
            (name, line) -> {
              CommandSpec command = line.getCommandSpec();
              promises.add(name + " exists");
              for (OptionSpec option : command.options()) {
                for (String flag : option.names()) {
                  describe(name + " " + flag, option, promises);
                }
              }
              command
                  .positionalParameters()
                  .forEach(given -> describe(name + " argument " + given.index(), given, promises));
            });
    return promises;
  }

  /** Lists a run's status, its files with their headers, and the summary's keys and types. */
  static Set<String> ofResults(Run run) throws IOException {
    Set<String> promises = new TreeSet<>(Set.of("status " + run.status()));
    if (!Files.isDirectory(run.folder())) {
      return promises;
    }
    try (Stream<Path> files = Files.list(run.folder())) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = file.getFileName().toString();
        if (name.endsWith(".csv")) {
          String header =
              run.lines(name).stream().filter(line -> !line.startsWith("#")).findFirst().orElse("");
          promises.add(name + HEADER + header);
        } else if (name.equals("summary.json")) {
          addKeys("key ", run.summary(), promises);
        } else {
          promises.add(name + " exists");
        }
      }
    }
    return promises;
  }

  /** Returns the promises that no longer hold. A header may gain columns, but only at its end. */
  static List<String> broken(List<String> promised, Set<String> now) {
    List<String> broken = new ArrayList<>(promised);
    broken.removeIf(
        promise ->
            now.contains(promise)
                || (promise.contains(HEADER)
                    && now.stream().anyMatch(kept -> kept.startsWith(promise + ","))));
    return broken;
  }

  private static void describe(String name, ArgSpec argument, Set<String> promises) {
    boolean switched = argument.arity().max() == 0;
    promises.add(
        name
            + (switched ? " is a switch" : " takes a value")
            + (argument.isMultiValue() ? " and repeats" : ""));
    if (!switched) {
      promises.add(name + " takes a value");
    }
    if (!argument.splitRegex().isEmpty()) {
      promises.add(name + " splits at " + argument.splitRegex());
    }
    if (!switched && !argument.required()) {
      promises.add(name + " is optional");
    }
  }

  private static void addKeys(String path, JsonNode node, Set<String> promises) {
    node.properties()
        .forEach(
            entry -> {
              String key = path + entry.getKey();
              JsonNode value = entry.getValue();
              // A number that is not defined is written as null.
              String type = value.isNull() ? "number" : value.getNodeType().name();
              promises.add(key + " " + type.toLowerCase(Locale.ROOT));
              if (value.isArray()) {
                value.forEach(item -> addKeys(key + "[].", item, promises));
              } else {
                addKeys(key + ".", value, promises);
              }
            });
  }
}
