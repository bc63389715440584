package org.rankwise.cli;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rankwise.recipe.Recipe;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The {@link RecipeFamily} mixins of a command. */
record RecipeFamilies(CommandSpec command) {
  /** Names the methods at the end of the command's help. */
  static final class Help implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      command
          .usageMessage()
          .footer(
              "%nPenalised methods: "
                  + String.join(", ", new RecipeFamilies(command).methods())
                  + ".");
      return command;
    }
  }

  List<String> methods() {
    return families().flatMap(family -> family.methods().stream()).toList();
  }

  /** Returns a method's recipe with its family's options applied, if any family has the method. */
  Optional<Recipe> recipe(String method) {
    return families()
        .filter(family -> family.methods().contains(method))
        .findFirst()
        .map(family -> family.recipe(method));
  }

  /** Refuses the options of every family that has none of these methods. */
  void refuseOthersOptions(List<String> chosen) {
    for (CommandSpec mixin : command.mixins().values()) {
      if (mixin.userObject() instanceof RecipeFamily family
          && Collections.disjoint(family.methods(), chosen)) {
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
