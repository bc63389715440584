package org.rankwise.cli.fitting;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rankwise.cli.options.Choices;
import org.rankwise.method.catalogue.MethodCatalogue;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The {@link RecipeFamily} mixins of a command. */
record RecipeFamilies(CommandSpec command) {

  Optional<RecipeFamily> of(MethodCatalogue.Item method) {
    return families().filter(family -> family.api() == method.api()).findFirst();
  }

  /** Refuses the options of every family that lacks this method. */
  void refuseOthersOptions(MethodCatalogue.Item chosen) {
    for (CommandSpec mixin : command.mixins().values()) {
      if (mixin.userObject() instanceof RecipeFamily family && family.api() != chosen.api()) {
        List<String> takers =
            MethodCatalogue.of(command.name()).values().stream()
                .filter(method -> method.api() == family.api())
                .map(MethodCatalogue.Item::name)
                .toList();
        for (OptionSpec option : mixin.options()) {
          Choices.refuseUnless(
              !command.commandLine().getParseResult().hasMatchedOption(option.longestName()),
              option.longestName(),
              true,
              "to --method " + String.join(" or ", takers));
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
