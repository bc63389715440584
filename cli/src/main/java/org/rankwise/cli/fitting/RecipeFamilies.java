package org.rankwise.cli.fitting;

import java.util.Optional;
import java.util.stream.Stream;
import org.rankwise.cli.options.Choices;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The {@link RecipeFamily} mixins of a command. */
record RecipeFamilies(CommandSpec command) {

  Optional<RecipeFamily> of(String method) {
    return families().filter(family -> family.methods().contains(method)).findFirst();
  }

  /** Refuses the options of every family that lacks this method. */
  void refuseOthersOptions(String chosen) {
    for (CommandSpec mixin : command.mixins().values()) {
      if (mixin.userObject() instanceof RecipeFamily family && !family.methods().contains(chosen)) {
        for (OptionSpec option : mixin.options()) {
          Choices.refuseUnless(
              !command.commandLine().getParseResult().hasMatchedOption(option.longestName()),
              option.longestName(),
              true,
              "to --method " + String.join(" or ", family.methods()));
        }
      }
    }
  }

  private Stream<RecipeFamily> families() {
    return command.mixins().values().stream()
        .map(CommandSpec::userObject)
        .filter(RecipeFamily.class::isInstance)
        .map(RecipeFamily.class::cast);
  }
}
