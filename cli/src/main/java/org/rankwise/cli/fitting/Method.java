package org.rankwise.cli.fitting;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.options.Choices;
import picocli.CommandLine.Model.CommandSpec;

/** The values of --method, and the commands that each one serves. */
enum Method {
  AUTO,
  GIBBS,
  NUTS,
  MALA,
  LMC,
  VB,
  MAP,
  ARRR("regress"),
  SOFT_IMPUTE("complete"),
  HARD_IMPUTE("complete"),
  EVB("complete"),
  EV_BIDIFAC("decompose"),
  BIDIFAC("decompose"),
  UNIFAC("decompose"),
  /** Any method of a {@link RecipeFamily}. It is typed by its own name. */
  FAMILY("");

  private final @Nullable String onlyCommand;

  Method() {
    onlyCommand = null;
  }

  Method(String onlyCommand) {
    this.onlyCommand = onlyCommand;
  }

  /** Returns the methods that a command offers. */
  static Map<String, Method> byName(CommandSpec command) {
    Map<String, Method> named = new LinkedHashMap<>();
    Stream.of(values())
        .filter(any -> any.onlyCommand == null || any.onlyCommand.equals(command.name()))
        .forEach(any -> named.put(Choices.label(any), any));
    new RecipeFamilies(command).methods().forEach(name -> named.put(name, FAMILY));
    return named;
  }

  /** Returns the command's nuclear-norm recipe, which is what map means for a learned rank. */
  static Method penalisedFor(String command) {
    return switch (command) {
      case "regress" -> ARRR;
      case "complete" -> SOFT_IMPUTE;
      default -> BIDIFAC;
    };
  }

  boolean samples() {
    return compareTo(LMC) <= 0;
  }
}
