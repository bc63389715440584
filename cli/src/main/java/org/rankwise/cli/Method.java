package org.rankwise.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

  /** Reads --method for a command, replacing auto and map by what they mean there. */
  static Method of(String typed, String command, List<String> familyMethods) {
    Map<String, Method> named = new LinkedHashMap<>();
    Stream.of(values())
        .filter(any -> any.onlyCommand == null || any.onlyCommand.equals(command))
        .forEach(any -> named.put(Choices.label(any), any));
    familyMethods.forEach(name -> named.put(name, FAMILY));
    Method method = Choices.parse("--method", typed, named);
    return method == AUTO && command.equals("decompose") ? EV_BIDIFAC : method;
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
